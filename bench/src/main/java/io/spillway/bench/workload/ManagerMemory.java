package io.spillway.bench.workload;

import io.spillway.SpillwayCacheManager;
import io.spillway.bench.contender.ProcessIo;
import io.spillway.bench.contender.Shape;
import java.util.Map;
import javax.cache.Cache;

/** The memory that a Spillway manager takes beside its index: unused, and with its flash full. */
public record ManagerMemory(long flashBytes, int valueBytes) implements Workload {
  private static final double MB = 1 << 20;

  @Override
  public Map<Metric, Double> measure(Trial trial) throws Exception {
    Shape<byte[]> shape = FullCache.shape(trial, flashBytes);
    int entries = FullCache.overflowing(shape, valueBytes).entries();
    long before = Footprint.bytes();
    Cache<Long, byte[]> cache = trial.contender().openCache(Long.class, shape);
    try (var manager = cache.getCacheManager().unwrap(SpillwayCacheManager.class)) {
      long idle = Footprint.bytes() - before;
      Threads.count(
          Dataset.THREADS,
          0,
          entries,
          index -> {
            long key = Data.key(index);
            long older = Data.key(index - index / 3);
            cache.put(key, Data.value(key, valueBytes));
            return Data.isHit(older, valueBytes, cache.get(older));
          });
      ProcessIo.awaitQuiet();
      long index =
          manager.pairStatistics().values().stream()
              .mapToLong(pair -> pair.small().memoryBytes() + pair.large().memoryBytes())
              .sum();
      long busy = Footprint.bytes() - before - index;
      return Map.of(Metric.IDLE_MEGABYTES, idle / MB, Metric.FIXED_MEGABYTES, busy / MB);
    }
  }
}
