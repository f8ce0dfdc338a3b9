package io.spillway.provider.management;

import io.spillway.CacheStatistics;
import io.spillway.EngineStatistics;
import io.spillway.LatencyStatistics;
import io.spillway.PairStatistics;
import io.spillway.TierStatistics;
import io.spillway.device.Latency;
import io.spillway.navy.PairStats;
import io.spillway.navy.engine.EngineStats;
import io.spillway.navy.engine.Loss;
import io.spillway.spi.LossCause;
import io.spillway.tiers.StoreStats;
import io.spillway.tiers.TierStats;
import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Builds the public statistics types from the figures of the inner modules. */
public final class Snapshots {
  private Snapshots() {}

  record CacheSnapshot(
      long hits,
      long misses,
      long puts,
      long removals,
      long evictions,
      long droppedEvents,
      TierStatistics heap,
      TierStatistics offHeap,
      TierStatistics flash,
      Optional<PairStatistics> pair)
      implements CacheStatistics {}

  record TierSnapshot(long entries, long bytes, long hits, LatencyStatistics latency)
      implements TierStatistics {}

  record LatencySnapshot(
      long samples, long p50Nanos, long p90Nanos, long p99Nanos, long p999Nanos, long maxNanos)
      implements LatencyStatistics {}

  record PairSnapshot(
      String name,
      long sizeBytes,
      long bytesWritten,
      double writeAmplification,
      EngineStatistics small,
      EngineStatistics large,
      Map<LossCause, Long> losses)
      implements PairStatistics {}

  record EngineSnapshot(
      long entries,
      long liveBytes,
      long hits,
      long bytesInserted,
      long bytesWritten,
      long memoryBytes)
      implements EngineStatistics {}

  /** Returns the snapshot of a cache; {@code pair} is null if it does not spill. */
  public static CacheStatistics ofCache(
      Counters counters, long droppedEvents, StoreStats store, @Nullable PairStatistics pair) {
    return new CacheSnapshot(
        counters.getCacheHits(),
        counters.getCacheMisses(),
        counters.getCachePuts(),
        counters.getCacheRemovals(),
        counters.getCacheEvictions(),
        droppedEvents,
        ofTier(store.heap()),
        ofTier(store.offHeap()),
        ofTier(store.flash()),
        Optional.ofNullable(pair));
  }

  /** Returns the snapshot of an engine pair. */
  public static PairStatistics ofPair(PairStats pair) {
    Map<LossCause, Long> losses = new EnumMap<>(LossCause.class);
    for (Loss loss : Loss.values()) {
      losses.put(causeOf(loss), pair.losses().getOrDefault(loss, 0L));
    }
    long inserted = pair.small().bytesInserted() + pair.large().bytesInserted();
    long written = pair.small().bytesWritten() + pair.large().bytesWritten();
    return new PairSnapshot(
        pair.name(),
        pair.sizeBytes(),
        written,
        inserted == 0 ? 0 : (double) written / (double) inserted,
        ofEngine(pair.small()),
        ofEngine(pair.large()),
        Collections.unmodifiableMap(losses));
  }

  /** Returns the public name of a loss. A test keeps the two enums alike. */
  public static LossCause causeOf(Loss loss) {
    return LossCause.valueOf(loss.name());
  }

  private static TierStatistics ofTier(TierStats tier) {
    Latency latency = tier.latency();
    return new TierSnapshot(
        tier.entries(),
        tier.bytes(),
        tier.hits(),
        new LatencySnapshot(
            latency.samples(),
            latency.p50Nanos(),
            latency.p90Nanos(),
            latency.p99Nanos(),
            latency.p999Nanos(),
            latency.maxNanos()));
  }

  private static EngineStatistics ofEngine(EngineStats engine) {
    return new EngineSnapshot(
        engine.entries(),
        engine.liveBytes(),
        engine.hits(),
        engine.bytesInserted(),
        engine.bytesWritten(),
        engine.memoryBytes());
  }
}
