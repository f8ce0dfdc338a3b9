package io.spillway.bench.soak;

import io.spillway.CacheStatistics;
import io.spillway.SpillwayCache;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableCacheEntryListenerConfiguration;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.event.CacheEntryEvent;
import javax.cache.event.CacheEntryExpiredListener;
import org.jspecify.annotations.Nullable;

/** A cache whose changes go into a {@link Ledger}, and whose reads are checked against it. */
final class CheckedCache {
  static final Duration TIME_TO_LIVE = Duration.ofSeconds(30);

  private final SpillwayCache<Integer, byte[]> cache;
  private final Ledger ledger;
  private final Consumer<Throwable> faults;
  private final LongAdder asyncGets = new LongAdder();
  private final LongAdder clears = new LongAdder();
  private final LongAdder expiries = new LongAdder();

  @SuppressWarnings("unchecked") // unwrap takes a raw class
  CheckedCache(CacheManager manager, String name, int writers, Consumer<Throwable> faults) {
    this.ledger = new Ledger(writers);
    this.faults = faults;
    var configuration =
        new MutableConfiguration<Integer, byte[]>().setTypes(Integer.class, byte[].class);
    this.cache = manager.createCache(name, configuration).unwrap(SpillwayCache.class);
    CacheEntryExpiredListener<Integer, byte[]> listener = events -> events.forEach(this::expired);
    cache.registerCacheEntryListener(
        new MutableCacheEntryListenerConfiguration<>(() -> listener, null, true, false));
  }

  void get(int key) {
    long oldest = ledger.oldestAllowed(key, System.currentTimeMillis());
    check("get", key, oldest, cache.get(key));
  }

  CompletableFuture<?> getAsync(int key) {
    asyncGets.increment();
    long oldest = ledger.oldestAllowed(key, System.currentTimeMillis());
    return cache.getAsync(key).thenAccept(value -> check("getAsync", key, oldest, value));
  }

  void put(int writer, int near) {
    int key = ledger.ownedBy(writer, near);
    cache.put(key, ledger.nextValue(key));
    ledger.recordPut(key, System.currentTimeMillis() + TIME_TO_LIVE.toMillis());
  }

  void put(int writer, int near, Duration timeToLive) {
    int key = ledger.ownedBy(writer, near);
    cache.put(key, ledger.nextValue(key), timeToLive);
    ledger.recordPut(key, System.currentTimeMillis() + timeToLive.toMillis());
  }

  void remove(int writer, int near) {
    int key = ledger.ownedBy(writer, near);
    cache.remove(key);
    ledger.recordRemove(key);
  }

  void clear() {
    ledger.clear(cache::clear);
    clears.increment();
  }

  /** Whether every tier has answered a read, and something has expired. */
  boolean isExercised() {
    CacheStatistics statistics = cache.statistics();
    return statistics.heap().hits() > 0
        && statistics.offHeap().hits() > 0
        && statistics.flash().hits() > 0
        && expiries.sum() > 0;
  }

  String counts() {
    CacheStatistics statistics = cache.statistics();
    return String.format(
        "%s: %,d hits (%,d heap, %,d off-heap, %,d flash), %,d misses, %,d async gets, %,d puts,"
            + " %,d removals, %,d clears, %,d evictions, %,d expiry events, %,d dropped events",
        cache.getName(),
        statistics.hits(),
        statistics.heap().hits(),
        statistics.offHeap().hits(),
        statistics.flash().hits(),
        statistics.misses(),
        asyncGets.sum(),
        statistics.puts(),
        statistics.removals(),
        clears.sum(),
        statistics.evictions(),
        expiries.sum(),
        statistics.droppedEvents());
  }

  private void expired(CacheEntryEvent<? extends Integer, ? extends byte[]> event) {
    expiries.increment();
    check("expiry event", event.getKey(), 0, event.getOldValue());
  }

  private void check(String source, int key, long oldest, byte @Nullable [] value) {
    if (value == null) {
      return;
    }
    try {
      ledger.check(key, oldest, value);
    } catch (RuntimeException e) {
      faults.accept(new AssertionError(cache.getName() + ", " + source + ": " + e.getMessage(), e));
    }
  }
}
