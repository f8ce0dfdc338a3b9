package io.spillway;

import java.util.Map;
import java.util.Optional;
import javax.cache.CacheManager;

/** A manager, which owns one flash device and shares it among its caches. */
public interface SpillwayCacheManager extends CacheManager {
  /**
   * Returns a snapshot of each engine pair, by name; empty when flash is off. A closed manager
   * returns the figures that it had when it closed.
   */
  Map<String, PairStatistics> pairStatistics();

  /**
   * Returns a snapshot of the off-heap tier, as a pair with a large engine only, if there is one.
   */
  Optional<PairStatistics> offHeapStatistics();

  /**
   * Returns whether writes to the flash device have been failing, with no success since. The caches
   * keep working meanwhile, and lose what they would have spilled.
   */
  boolean isFlashFailing();
}
