package io.spillway.bench.replay;

import com.github.benmanes.caffeine.jcache.configuration.CaffeineConfiguration;
import com.github.benmanes.caffeine.jcache.spi.CaffeineCachingProvider;
import io.spillway.PairStatistics;
import io.spillway.SpillwayCacheManager;
import io.spillway.bench.contender.Contender;
import io.spillway.bench.contender.ProcessIo;
import io.spillway.bench.contender.Shape;
import io.spillway.bench.workload.Data;
import io.spillway.spi.LossCause;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.function.IntUnaryOperator;
import javax.cache.Cache;
import javax.cache.CacheManager;

/** Replays a round through one cache: a get, and a put if it misses. Every hit is checked. */
record Replayer(Round round, Path directory, Progress progress) {
  private static final int REQUESTS_PER_SAMPLE = 64;

  /** With these, a put returns only when its spill is done, so the queue holds no extra entries. */
  private static final Map<String, String> IN_STEP =
      Map.of("spillway.flash.max-concurrent-inserts", "1");

  Map<Measure, Double> exact(Exact algorithm) {
    return exact(
        algorithm, round.size().capacity(), hasFlash() ? round.trace()::valueBytes : item -> 1);
  }

  /** Simulates a share of the flash, where each entry costs what it does in Spillway. */
  Map<Measure, Double> exactWithin(Exact algorithm, double usableShare) {
    long capacity = Math.round(usableShare * (double) round.size().flashBytes());
    return exact(
        algorithm, capacity, item -> round.trace().valueBytes(item) + Data.ENTRY_OVERHEAD_BYTES);
  }

  private Map<Measure, Double> exact(Exact algorithm, long capacity, IntUnaryOperator weigher) {
    return figures(round.trace().play(algorithm.open(capacity, weigher), progress));
  }

  Map<Measure, Double> spillway(Map<String, String> extraSettings) {
    Map<String, String> settings = new HashMap<>(IN_STEP);
    settings.putAll(extraSettings);
    Cache<Long, byte[]> cache = Contender.openSpillway(Long.class, shape(), settings);
    SpillwayCacheManager manager = cache.getCacheManager().unwrap(SpillwayCacheManager.class);
    var occupancy = new Occupancy(manager);
    Trace.Hits hits;
    try (manager) {
      hits = play(cache, occupancy::afterRequest);
    }
    Map<Measure, Double> figures = figures(hits);
    if (hasFlash()) {
      PairStatistics pair = busiestPair(manager);
      figures.put(Measure.WRITE_AMPLIFICATION, pair.writeAmplification());
      figures.put(
          Measure.WRITES_PER_MISS, (double) pair.bytesWritten() / (double) hits.missedBytes());
      if (occupancy.bytes.getCount() > 0) {
        figures.put(
            Measure.USABLE_SHARE,
            occupancy.bytes.getAverage() / (double) round.size().flashBytes());
      }
    }
    return figures;
  }

  /** Its eviction is made to keep up with the requests, and not left to another thread. */
  Map<Measure, Double> caffeine() {
    var configuration = new CaffeineConfiguration<Long, byte[]>();
    configuration.setMaximumSize(OptionalLong.of(round.size().heapEntries()));
    configuration.setExecutorFactory(() -> Runnable::run);
    try (CacheManager manager = new CaffeineCachingProvider().getCacheManager()) {
      return figures(play(manager.createCache(Contender.CACHE, configuration), () -> {}));
    }
  }

  /** It sends every put to disk, so the bytes that it spills are the bytes missed. */
  Map<Measure, Double> ehcache() {
    Cache<Long, byte[]> cache = Contender.EHCACHE.openCache(Long.class, shape());
    CacheManager manager = cache.getCacheManager();
    try (manager) {
      ProcessIo before = hasFlash() && ProcessIo.isAvailable() ? ProcessIo.now() : null;
      Trace.Hits hits = play(cache, () -> {});
      Map<Measure, Double> figures = figures(hits);
      if (before != null) {
        ProcessIo.awaitQuiet();
        double writes =
            (double) ProcessIo.now().writtenBytesSince(before) / (double) hits.missedBytes();
        figures.put(Measure.WRITE_AMPLIFICATION, writes);
        figures.put(Measure.WRITES_PER_MISS, writes);
      }
      return figures;
    }
  }

  private Trace.Hits play(Cache<Long, byte[]> cache, Runnable afterRequest) {
    Trace trace = round.trace();
    return trace.play(
        item -> {
          long key = trace.key(item);
          // A heap that is bounded by entries does not care how large they are.
          int bytes = hasFlash() ? trace.valueBytes(item) : Trace.MIN_VALUE_BYTES;
          boolean hit = Data.isHit(key, bytes, cache.get(key));
          if (!hit) {
            cache.put(key, Data.value(key, bytes));
          }
          afterRequest.run();
          return hit;
        },
        progress);
  }

  private boolean hasFlash() {
    return round.mode() != Mode.HEAP;
  }

  private Shape<byte[]> shape() {
    Size size = round.size();
    return new Shape<>(
        byte[].class, /* byValue= */ false, size.heapEntries(), size.flashBytes(), directory);
  }

  private static Map<Measure, Double> figures(Trace.Hits hits) {
    return new EnumMap<>(
        Map.of(Measure.HIT_RATIO, hits.ratio(), Measure.BYTE_HIT_RATIO, hits.byteRatio()));
  }

  /** The default pair, unless the user's settings have sent the cache to another. */
  private static PairStatistics busiestPair(SpillwayCacheManager manager) {
    return manager.pairStatistics().values().stream()
        .max(Comparator.comparingLong(PairStatistics::bytesWritten))
        .orElseThrow(
            () -> new IllegalArgumentException("These settings turn flash off; use --modes heap"));
  }

  /** Samples the bytes that entries take on flash, from the first eviction on. */
  private static final class Occupancy {
    final LongSummaryStatistics bytes = new LongSummaryStatistics();
    private final SpillwayCacheManager manager;
    private long requests;

    Occupancy(SpillwayCacheManager manager) {
      this.manager = manager;
    }

    void afterRequest() {
      if (++requests % REQUESTS_PER_SAMPLE == 0) {
        for (PairStatistics pair : manager.pairStatistics().values()) {
          if (Objects.requireNonNull(pair.losses().get(LossCause.EVICTED)) > 0) {
            bytes.accept(pair.small().liveBytes() + pair.large().liveBytes());
          }
        }
      }
    }
  }
}
