package io.spillway;

import java.util.Map;
import java.util.Optional;
import javax.cache.CacheManager;

/**
 * A manager, reached by {@code manager.unwrap(SpillwayCacheManager.class)}. It owns one flash
 * device and one off-heap tier, and shares them among its caches. Its settings are read once, when
 * it opens. Thread-safe.
 */
public interface SpillwayCacheManager extends CacheManager {
  /**
   * Returns a snapshot of each engine pair, by name; empty when flash is off. A closed manager
   * returns the figures that it had when it closed.
   */
  Map<String, PairStatistics> pairStatistics();

  /**
   * Returns a snapshot of the off-heap tier, as a pair with a large engine only; empty if there is
   * no such tier. It does not fail on a closed manager.
   */
  Optional<PairStatistics> offHeapStatistics();

  /**
   * Returns whether writes to the flash device have been failing, with no success since. The caches
   * keep working meanwhile, and lose what they would have spilled.
   */
  boolean isFlashFailing();
}
