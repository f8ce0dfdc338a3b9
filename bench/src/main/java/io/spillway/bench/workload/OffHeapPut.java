package io.spillway.bench.workload;

import static java.util.Objects.requireNonNull;

import io.spillway.bench.contender.Subject;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/**
 * Fills an empty off-heap tier. Only entries that can be read back count. A fill takes under a
 * second, so the median of several is given.
 */
public record OffHeapPut(Dataset data) implements OffHeapWorkload {
  private static final int FILLS = 5;

  @Override
  public Map<Metric, Double> measure(Trial trial) throws Exception {
    data.warmUp(trial, () -> trial.openOffHeap(data.flashBytes() / 4));
    List<Map<Metric, Double>> fills = new ArrayList<>();
    while (fills.size() < FILLS) {
      System.gc(); // frees the last tier's memory
      fills.add(fill(trial));
    }
    fills.sort(Comparator.comparing(figures -> requireNonNull(figures.get(Metric.RATE))));
    return fills.get(FILLS / 2);
  }

  private Map<Metric, Double> fill(Trial trial) throws Exception {
    int entries = trial.scaled(data.entries());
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
