package io.spillway.bench.workload;

import io.spillway.bench.contender.Subject;
import java.io.IOException;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;

/** Entries of one size, on flash of twice their bytes. The count is that at full scale. */
public record Dataset(int entries, int valueBytes) {
  static final int THREADS = 2;

  /** For the key and the headers. Without it Ehcache has no room for a quarter of small entries. */
  private static final int OVERHEAD_BYTES = 64;

  Subject<byte[]> open(Trial trial) throws IOException {
    return trial.openFlash(flashBytes());
  }

  long flashBytes() {
    return 2L * entries * (OVERHEAD_BYTES + valueBytes);
  }

  /** Puts the first entries, and returns the nanoseconds until their writes had drained. */
  long fill(Subject<byte[]> cache, int count) throws InterruptedException, ExecutionException {
    long start = System.nanoTime();
    Threads.count(
        THREADS,
        0,
        count,
        index -> {
          long key = Data.key(index);
          cache.put(key, Data.value(key, valueBytes));
          return true;
        });
    return cache.drain() - start;
  }

  /** Fills one cache after another with a quarter of the entries, for two periods. */
  void warmUp(Trial trial, Callable<Subject<byte[]>> opener) throws Exception {
    long start = System.nanoTime();
    do {
      try (Subject<byte[]> cache = opener.call()) {
        fill(cache, trial.scaled(entries / 4));
      }
    } while (System.nanoTime() - start < 2 * trial.period().toNanos());
  }

  long countHits(Subject<byte[]> cache, int count) throws InterruptedException, ExecutionException {
    return Threads.count(THREADS, 0, count, index -> read(cache, index));
  }

  boolean read(Subject<byte[]> cache, int index) {
    long key = Data.key(index);
    return Data.isHit(key, valueBytes, cache.get(key));
  }
}
