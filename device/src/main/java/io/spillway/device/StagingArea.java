package io.spillway.device;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Aligned direct memory for transfers that cannot use the caller's buffer. It comes from the pool;
 * when that is out, callers take turns with one reserve buffer, so memory stays bounded and I/O
 * goes on.
 */
final class StagingArea {
  static final int MAX_BYTES = 128 * 1024;

  interface Transfer {
    void through(ByteBuffer staging) throws IOException;
  }

  private final ReentrantLock reserveLock = new ReentrantLock();
  private @Nullable ByteBuffer reserve; // guarded by reserveLock

  /** Runs the transfer with a buffer of at least {@code min(wantedBytes, MAX_BYTES)} bytes. */
  void run(long wantedBytes, Transfer transfer) throws IOException {
    ByteBuffer pooled = BufferPool.tryAcquire((int) Math.min(wantedBytes, MAX_BYTES));
    if (pooled == null) {
      runOnReserve(transfer);
      return;
    }
    try {
      transfer.through(pooled);
    } finally {
      BufferPool.release(pooled);
    }
  }

  private void runOnReserve(Transfer transfer) throws IOException {
    reserveLock.lock();
    try {
      if (reserve == null) {
        reserve = allocate(MAX_BYTES);
      }
      transfer.through(reserve);
    } finally {
      reserveLock.unlock();
    }
  }

  private static ByteBuffer allocate(int bytes) throws IOException {
    try {
      return BufferPool.allocateAligned(bytes);
    } catch (OutOfMemoryError e) {
      throw new IOException("No direct memory for an I/O buffer; see -XX:MaxDirectMemorySize", e);
    }
  }
}
