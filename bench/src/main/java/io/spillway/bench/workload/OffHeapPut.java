package io.spillway.bench.workload;

import io.spillway.bench.contender.Subject;
import java.util.Map;

/** Fills an empty off-heap tier. Only entries that can be read back count. */
public record OffHeapPut(Dataset data) implements OffHeapWorkload {
  @Override
  public Map<Metric, Double> measure(Trial trial) throws Exception {
    int entries = trial.scaled(data.entries());
    data.warmUp(trial, () -> trial.openOffHeap(data.flashBytes() / 4));
    try (Subject<byte[]> cache = trial.openOffHeap(data.flashBytes())) {
      long nanos = data.fill(cache, entries);
      long kept = data.countHits(cache, entries);
      return Map.of(
          Metric.RATE,
          Threads.perSecond(kept, nanos),
          Metric.FOUND_PERCENT,
          100.0 * kept / entries);
    }
  }
}
