package io.spillway.device.linux;

import java.io.Closeable;
import java.io.IOException;
import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicBoolean;

/** An open file as the kernel numbers it, which the JDK keeps to itself. */
public final class Descriptor implements Closeable {
  static final int AT_FDCWD = -100;
  static final int O_RDONLY = 0;
  static final int O_RDWR = 2;
  static final int O_CLOEXEC = 0x80000;
  static final int O_DIRECT = Linux.IS_ARM ? 0x10000 : 0x4000;

  private final int number;
  private final AtomicBoolean closed = new AtomicBoolean();

  private Descriptor(int number) {
    this.number = number;
  }

  public static Descriptor forReading(Path file, boolean directIo) throws IOException {
    return open(file, O_RDONLY | (directIo ? O_DIRECT : 0));
  }

  static Descriptor open(Path file, int flags) throws IOException {
    Linux.load();
    var encoding = Charset.forName(System.getProperty("sun.jnu.encoding", "UTF-8"));
    byte[] name = file.toAbsolutePath().toString().getBytes(encoding);
    ByteBuffer terminated = Libc.struct(name.length + 1).put(name);
    long result;
    try {
      do {
        result = Libc.call(Syscall.OPENAT, AT_FDCWD, Libc.address(terminated), flags | O_CLOEXEC);
      } while (result == -Linux.EINTR);
    } finally {
      Reference.reachabilityFence(terminated);
    }
    return new Descriptor((int) Libc.check("Opening " + file, result));
  }

  /** The caller sees to it that the number is not used after {@link #close}. */
  public int number() {
    return number;
  }

  @Override
  public void close() {
    if (closed.compareAndSet(false, true)) {
      Libc.close(number);
    }
  }
}
