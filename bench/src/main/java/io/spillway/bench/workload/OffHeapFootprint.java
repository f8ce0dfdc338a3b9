package io.spillway.bench.workload;

import io.spillway.bench.contender.Subject;
import java.util.Map;

/** The Java heap that a filled off-heap tier costs, over the same cache with no lower tier. */
public record OffHeapFootprint(long offHeapBytes, Dataset data) implements OffHeapWorkload {
  private static final int HEAP_ENTRIES = 1_000;
  private static final int SAMPLES = 100_000;
  private static final double MB = 1 << 20;

  @Override
  public Map<Metric, Double> measure(Trial trial) throws Exception {
    long without;
    try (Subject<byte[]> cache = trial.openOffHeap(HEAP_ENTRIES, 0)) {
      data.fill(cache, 10 * HEAP_ENTRIES);
      without = Footprint.heapBytes();
    }
    int entries = trial.scaled(data.entries());
    try (Subject<byte[]> cache = trial.openOffHeap(HEAP_ENTRIES, trial.scaledBytes(offHeapBytes))) {
      data.fill(cache, entries);
      long with = Footprint.heapBytes();
      int stride = Math.max(1, entries / SAMPLES);
      int samples = entries / stride;
      long found = Threads.count(Dataset.THREADS, 0, samples, i -> data.read(cache, i * stride));
      return Map.of(
          Metric.EXTRA_HEAP_MEGABYTES, (with - without) / MB,
          Metric.FOUND_PERCENT, 100.0 * found / samples);
    }
  }
}
