package io.spillway.device.linux;

import java.io.Closeable;
import java.io.IOException;

/** Carries commands to an NVMe namespace, from any thread. */
interface NvmePort extends Closeable {
  /** Returns once the drive has carried out an {@link NvmeCommand}. Interrupts are ignored. */
  void execute(byte[] command) throws IOException;
}
