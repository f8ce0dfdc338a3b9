package io.spillway.device.linux;

import java.io.IOException;
import java.nio.ByteBuffer;

/** The way into this package: it finds out whether native calls can be made at all. */
public final class Linux {
  public static final int EINTR = 4;
  public static final int EAGAIN = 11;
  static final int EBUSY = 16;
  static final int EINVAL = 22;

  static final boolean IS_ARM = "aarch64".equals(System.getProperty("os.arch"));

  private Linux() {}

  /** Returns an io_uring with room for {@code depth} reads, or says why there can be none. */
  public static KernelQueue ioUring(int depth) throws IOException {
    load();
    return UringQueue.open(depth);
  }

  /** Like {@link #ioUring}, for Linux AIO. */
  public static KernelQueue aio(int depth) throws IOException {
    load();
    return AioQueue.open(depth);
  }

  /** The address of a direct buffer's first byte. Only for callers who have opened a queue. */
  public static long address(ByteBuffer buffer) {
    return Libc.address(buffer);
  }

  /** Puts an error number into words. Only for callers who have opened a queue. */
  public static IOException failure(String what, int errno) {
    return Libc.failure(what, errno);
  }

  static void load() throws IOException {
    String arch = System.getProperty("os.arch");
    if (!"Linux".equals(System.getProperty("os.name")) || !(IS_ARM || "amd64".equals(arch))) {
      throw new IOException("it needs Linux on x86-64 or aarch64");
    }
    try {
      Class.forName("com.sun.jna.Native");
      Class.forName(Linux.class.getPackageName() + ".Libc");
    } catch (ClassNotFoundException e) {
      throw new IOException("it needs the dependency net.java.dev.jna:jna", e);
    } catch (LinkageError | IllegalCallerException e) {
      throw new IOException("JNA cannot load its native library: " + e, e);
    }
  }
}
