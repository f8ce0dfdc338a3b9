package io.spillway.device.linux;

import com.sun.jna.Native;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** The only class that touches JNA. {@link Linux#load} comes before any use of it. */
final class Libc {
  static {
    Native.register(Libc.class, Platform.C_LIBRARY_NAME);
  }

  private Libc() {}

  /** Makes a system call, and returns its result or the negated error number. */
  static long call(Syscall call, long a, long b, long c, long d, long e, long f) {
    long result = syscall(call.number(), a, b, c, d, e, f);
    return result == -1 ? -Native.getLastError() : result;
  }

  static long call(Syscall call, long a, long b, long c) {
    return call(call, a, b, c, 0, 0, 0);
  }

  /** Returns the result of a call that succeeded. */
  static long check(String what, long result) throws IOException {
    if (result < 0) {
      throw failure(what, (int) -result);
    }
    return result;
  }

  static IOException failure(String what, int errno) {
    return new IOException(what + " failed: " + strerror(errno));
  }

  static void close(int fd) {
    call(Syscall.CLOSE, fd, 0, 0);
  }

  /** Zeroed memory for a structure. It must stay reachable while the kernel may use it. */
  static ByteBuffer struct(int bytes) {
    return ByteBuffer.allocateDirect(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** The address of a direct buffer's first byte, whatever its position. */
  static long address(ByteBuffer buffer) {
    return Pointer.nativeValue(Native.getDirectBufferPointer(buffer));
  }

  static ByteBuffer view(long address, int bytes) {
    return new Pointer(address).getByteBuffer(0, bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  // Variadic in C, but both architectures pass integers the same way in either case.
  private static native long syscall(long number, long a, long b, long c, long d, long e, long f);

  private static native String strerror(int errno);
}
