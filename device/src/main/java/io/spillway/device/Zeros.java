package io.spillway.device;

import java.nio.ByteBuffer;

/** What space that was never written reads as. */
final class Zeros {
  private static final byte[] BLOCK = new byte[4096];

  private Zeros() {}

  /** Puts {@code bytes} zeros at the buffer's position. */
  static void put(ByteBuffer dst, int bytes) {
    for (int left = bytes; left > 0; left -= BLOCK.length) {
      dst.put(BLOCK, 0, Math.min(left, BLOCK.length));
    }
  }
}
