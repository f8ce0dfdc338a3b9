package io.spillway.device;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Joins the pieces of one asynchronous read. The thread that ends the last piece calls back, and
 * sees the others' bytes through the counter. If a piece is never started, nobody calls back.
 */
final class GatheredRead {
  private final ByteBuffer whole;
  private final ReadCallback callback;
  private final AtomicInteger missingBytes;
  private volatile @Nullable IOException failure;

  GatheredRead(int length, ReadCallback callback) {
    this.whole = ByteBuffer.allocate(length).order(ByteOrder.LITTLE_ENDIAN);
    this.callback = callback;
    this.missingBytes = new AtomicInteger(length);
  }

  /** Returns the callback for the piece that starts at this index of the whole. */
  ReadCallback piece(int index, int length) {
    return new ReadCallback() {
      @Override
      public void completed(ByteBuffer bytes) {
        whole.put(index, bytes, 0, length);
        ended(length);
      }

      @Override
      public void failed(IOException cause) {
        failure = cause;
        ended(length);
      }
    };
  }

  private void ended(int length) {
    if (missingBytes.addAndGet(-length) == 0) {
      IOException cause = failure;
      if (cause == null) {
        callback.completed(whole);
      } else {
        callback.failed(cause);
      }
    }
  }
}
