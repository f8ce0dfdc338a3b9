package io.spillway.tiers.heap;

import java.util.concurrent.atomic.AtomicLong;

/** The bytes that heap tiers with no bound of their own may hold between them. */
public final class HeapBudget {
  private final long maxBytes;
  private final AtomicLong usedBytes = new AtomicLong();

  public HeapBudget(long maxBytes) {
    this.maxBytes = maxBytes;
  }

  public boolean isExceeded() {
    return usedBytes.get() > maxBytes;
  }

  public long usedBytes() {
    return usedBytes.get();
  }

  void add(long bytes) {
    if (bytes != 0) {
      usedBytes.addAndGet(bytes);
    }
  }
}
