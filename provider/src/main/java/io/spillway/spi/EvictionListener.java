package io.spillway.spi;

import org.jspecify.annotations.Nullable;

/**
 * Hears of the entries that a cache loses. Moving between tiers is not a loss, and removals and
 * expiries go to JCache's own listeners.
 *
 * @param <K> the type of keys
 * @param <V> the type of values
 */
@FunctionalInterface
public interface EvictionListener<K, V> {
  /**
   * Called some time after the loss, one call at a time, on a thread that holds none of the cache's
   * locks. It may use the cache. What it throws is logged.
   *
   * @param value the lost value, or null if it can no longer be read
   */
  void onEviction(K key, @Nullable V value, LossCause cause);
}
