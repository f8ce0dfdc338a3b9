package io.spillway.device;

import java.io.IOException;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import org.slf4j.LoggerFactory;

/** Finds out whether a file can bypass the page cache. */
final class DirectIo {
  interface Opener {
    OpenFile openDirect() throws IOException;
  }

  private DirectIo() {}

  static int alignmentBytes(boolean directIo) {
    return directIo ? BufferPool.ALIGNMENT_BYTES : 1;
  }

  /** Tries a direct read, and logs why if it cannot be done. */
  static boolean works(Path where, Opener opener) {
    try (OpenFile file = opener.openDirect()) {
      file.read(0, BufferPool.allocateAligned(BufferPool.ALIGNMENT_BYTES));
      return true;
    } catch (IOException e) {
      LoggerFactory.getLogger(FileDevice.class)
          .warn("No direct I/O for {}, so the page cache is used: {}", where, e.getMessage());
      return false;
    }
  }

  /** Looks up {@code O_DIRECT} by name, since a trimmed runtime may lack its module. */
  static OpenOption option() throws IOException {
    // Elsewhere an asynchronous channel accepts the option and ignores it.
    if (!"Linux".equals(System.getProperty("os.name"))) {
      throw new IOException("it needs Linux");
    }
    try {
      return (OpenOption)
          Class.forName("com.sun.nio.file.ExtendedOpenOption").getField("DIRECT").get(null);
    } catch (ReflectiveOperationException e) {
      throw new IOException("it needs the module jdk.unsupported", e);
    }
  }
}
