package io.spillway.device.linux;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.io.IOException;
import java.nio.ByteBuffer;

/** An eventfd, so that one thread can sleep until either the kernel or another thread calls. */
final class Doorbell implements AutoCloseable {
  final int fd;

  /** The 1 that ringing adds, then room for the count that waiting takes. */
  private final ByteBuffer words = Libc.struct(2 * Long.BYTES).putLong(0, 1);

  private final long wordsAddress = Libc.address(words);

  // A late ring must not write to whichever file has been given the descriptor since.
  @GuardedBy("this")
  private boolean closed;

  Doorbell() throws IOException {
    fd = (int) Libc.check("eventfd", Libc.call(Syscall.EVENTFD2, 0, Descriptor.O_CLOEXEC, 0));
  }

  synchronized void ring() {
    if (!closed) {
      Libc.call(Syscall.WRITE, fd, wordsAddress, Long.BYTES);
    }
  }

  void await() throws IOException {
    long result = Libc.call(Syscall.READ, fd, wordsAddress + Long.BYTES, Long.BYTES);
    if (result != -Linux.EINTR) {
      Libc.check("Reading an eventfd", result);
    }
  }

  @Override
  public synchronized void close() {
    if (!closed) {
      closed = true;
      Libc.close(fd);
    }
  }
}
