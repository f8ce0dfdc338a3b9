package io.spillway;

/** An immutable snapshot of one tier of one cache. */
public interface TierStatistics {
  /**
   * Returns the entries held. One that was read back from flash may count in each tier that has a
   * copy.
   */
  long entries();

  /** Returns the bytes held. A heap tier bounded by entries counts only sizes known for free. */
  long bytes();

  /** Returns the lookups that this tier answered while the cache's statistics were enabled. */
  long hits();

  /** Returns how long those lookups took. */
  LatencyStatistics latency();
}
