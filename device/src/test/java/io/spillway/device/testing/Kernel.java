package io.spillway.device.testing;

import static org.junit.jupiter.api.Assumptions.abort;

import io.spillway.device.IoEngine;
import io.spillway.device.linux.Linux;
import java.io.IOException;

/** What this machine lets a test do. */
public final class Kernel {
  private Kernel() {}

  /** Skips the test, with the reason, if the engine cannot be had here. */
  public static void assumeHas(IoEngine engine) {
    try {
      (engine == IoEngine.LIBAIO ? Linux.aio(1) : Linux.ioUring(1)).close();
    } catch (IOException e) {
      abort("No " + engine + " here: " + e.getMessage());
    }
  }
}
