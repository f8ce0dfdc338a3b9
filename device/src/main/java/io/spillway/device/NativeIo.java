package io.spillway.device;

import io.spillway.device.linux.FdpDrive;
import io.spillway.device.linux.Linux;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * The Linux features that a file was asked to use and can have. Each that it cannot have is logged
 * once, with the reason.
 *
 * @param reads null if reads are synchronous only
 * @param fdp null if writes go to the file like any others
 */
record NativeIo(@Nullable ReadLoop reads, @Nullable FdpDrive fdp) implements Closeable {
  /** Takes whether the file really has direct I/O, whatever the options wished for. */
  static NativeIo open(Path where, IoOptions options, boolean directIo) {
    ReadLoop reads = null;
    FdpDrive fdp = null;
    try {
      reads = startReads(options.engine(), directIo);
    } catch (IOException e) {
      String engine = options.engine() == IoEngine.LIBAIO ? "libaio" : "io_uring";
      warn("No {} for {}, so reads are synchronous: {}", engine, where, e.getMessage());
    }
    try {
      boolean isPossible = reads != null && options.engine() == IoEngine.IO_URING && directIo;
      if (options.fdp() && !isPossible) {
        throw new IOException("it needs io_uring and direct I/O");
      }
      fdp = options.fdp() ? FdpDrive.open(where) : null;
    } catch (IOException e) {
      warn("No Flexible Data Placement for {}, so writes are ordinary: {}", where, e.getMessage());
    }
    return new NativeIo(reads, fdp);
  }

  @Override
  public void close() throws IOException {
    if (reads != null) {
      reads.close();
    }
    if (fdp != null) {
      fdp.close();
    }
  }

  private static @Nullable ReadLoop startReads(IoEngine engine, boolean directIo)
      throws IOException {
    if (engine == IoEngine.LIBAIO && !directIo) {
      throw new IOException("it needs direct I/O");
    }
    int alignmentBytes = DirectIo.alignmentBytes(directIo);
    return switch (engine) {
      case SYNC -> null;
      case IO_URING -> ReadLoop.start(Linux.ioUring(ReadLoop.DEPTH), alignmentBytes);
      case LIBAIO -> ReadLoop.start(Linux.aio(ReadLoop.DEPTH), alignmentBytes);
    };
  }

  private static void warn(String format, @Nullable Object... arguments) {
    LoggerFactory.getLogger(FileDevice.class).warn(format, arguments);
  }
}
