package io.spillway.bench.workload;

import io.spillway.bench.contender.Subject;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.IntPredicate;

/** The share of an off-heap tier that holds entries, after twice its size of each mix in turn. */
public record OffHeapSpace(long offHeapBytes, List<Mix> mixes) implements OffHeapWorkload {
  private static final int HEAP_ENTRIES = 4;

  /** Sizes of values that are uniform in their logarithm. */
  public record Mix(int minBytes, int maxBytes) {
    int valueBytes(long key) {
      double uniform = (double) (key >>> 11) / (1L << 53);
      return (int) (minBytes * Math.pow((double) maxBytes / minBytes, uniform));
    }
  }

  private record Phase(Mix mix, int from, int to) {}

  @Override
  public Map<Metric, Double> measure(Trial trial) throws Exception {
    long sizeBytes = trial.scaledBytes(offHeapBytes);
    List<Phase> phases = phases(2 * sizeBytes);
    try (Subject<byte[]> cache = trial.openOffHeap(HEAP_ENTRIES, sizeBytes)) {
      for (Phase phase : phases) {
        Threads.count(Dataset.THREADS, phase.from, phase.to, put(cache, phase.mix));
      }
      cache.drain();
      long directBytes = Footprint.directBytes();
      var held = new LongAdder();
      for (Phase phase : phases) {
        Threads.count(Dataset.THREADS, phase.from, phase.to, weigh(cache, phase.mix, held));
      }
      return Map.of(
          Metric.USED_PERCENT, 100 * held.doubleValue() / (double) sizeBytes,
          Metric.USED_PERCENT_OF_DIRECT, 100 * held.doubleValue() / (double) directBytes);
    }
  }

  private List<Phase> phases(long bytesEach) {
    List<Phase> phases = new ArrayList<>();
    int next = 0;
    for (Mix mix : mixes) {
      int from = next;
      for (long bytes = 0; bytes < bytesEach; next++) {
        bytes += mix.valueBytes(Data.key(next)) + Data.ENTRY_OVERHEAD_BYTES;
      }
      phases.add(new Phase(mix, from, next));
    }
    return phases;
  }

  private static IntPredicate put(Subject<byte[]> cache, Mix mix) {
    return index -> {
      long key = Data.key(index);
      cache.put(key, Data.value(key, mix.valueBytes(key)));
      return true;
    };
  }

  private static IntPredicate weigh(Subject<byte[]> cache, Mix mix, LongAdder heldBytes) {
    return index -> {
      long key = Data.key(index);
      int valueBytes = mix.valueBytes(key);
      boolean hit = Data.isHit(key, valueBytes, cache.get(key));
      heldBytes.add(hit ? valueBytes + Data.ENTRY_OVERHEAD_BYTES : 0);
      return hit;
    };
  }
}
