package io.spillway.tiers;

import io.spillway.device.IoEngine;
import io.spillway.device.testing.AwaitedReads;
import io.spillway.device.testing.FaultyDevice;
import io.spillway.device.testing.Kernel;
import io.spillway.device.testing.Stacks;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;

/** Where the bytes of a store under test end up. */
enum Medium {
  MEMORY,
  /** Encrypted and striped files, with direct I/O, that are read through io_uring. */
  FILES;

  FaultyDevice open(long seed, long sizeBytes) {
    if (this == MEMORY) {
      return FaultyDevice.seeded(seed, sizeBytes);
    }
    Kernel.assumeHas(IoEngine.IO_URING);
    try {
      Path directory = Path.of(System.getProperty("java.io.tmpdir"));
      return FaultyDevice.over(new AwaitedReads(Stacks.everything(directory, sizeBytes)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
