package io.spillway.bench.workload;

import io.spillway.bench.contender.Subject;
import java.util.Map;

/** Reads uniformly from an off-heap tier, as {@link FlashHit} does from files. */
public record OffHeapGet(Dataset data) implements OffHeapWorkload {
  @Override
  public Map<Metric, Double> measure(Trial trial) throws Exception {
    try (Subject<byte[]> cache = trial.openOffHeap(data.flashBytes())) {
      data.fill(cache, trial.scaled(data.entries()));
      var reads = new FlashHit(data);
      reads.readForAPeriod(cache, trial);
      return reads.readForAPeriod(cache, trial);
    }
  }
}
