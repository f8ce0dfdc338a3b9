package io.spillway;

import java.util.Optional;

/**
 * An immutable snapshot of one cache. Its figures are read one after another, so under load they
 * need not add up exactly.
 *
 * <p>Hits, misses, puts, removals and latencies are counted only while the cache's statistics are
 * enabled. Sizes and losses are always kept. Clearing JCache's statistics MBean resets {@link
 * #hits}, {@link #misses}, {@link #puts}, {@link #removals} and {@link #evictions}, and no more.
 */
public interface CacheStatistics {
  /** Returns the reads that found a value, in any tier. */
  long hits();

  /** Returns the reads that found none, whether or not a loader then supplied one. */
  long misses();

  /** Returns the values written by callers. A loaded value is not a put. */
  long puts();

  /** Returns the entries removed by callers, other than by {@code clear()}. */
  long removals();

  /**
   * Returns the entries lost for any {@link io.spillway.spi.LossCause cause} but expiry. Moving
   * between tiers is not an eviction.
   */
  long evictions();

  /** Returns the events dropped because an asynchronous listener had stopped taking them. */
  long droppedEvents();

  /** Returns the figures of the heap tier. */
  TierStatistics heap();

  /** Returns this cache's part of the off-heap tier; all zero for a cache that has none. */
  TierStatistics offHeap();

  /** Returns this cache's part of flash; all zero for a cache that does not spill. */
  TierStatistics flash();

  /** Returns the engine pair that the cache spills to, which other caches may share. */
  Optional<PairStatistics> pair();
}
