package io.spillway.device;

import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * Hears how an asynchronous read ended: one call, on the thread that completes all of a file's
 * reads, of which a striped device has several. It may start further reads, but must not block, nor
 * run code that might.
 */
public interface ReadCallback {
  /**
   * Lends the bytes until this call returns. The buffer is little-endian, holds them from position
   * 0 to its limit, and may be changed.
   */
  void completed(ByteBuffer bytes);

  void failed(IOException cause);
}
