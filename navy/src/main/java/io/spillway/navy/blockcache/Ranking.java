package io.spillway.navy.blockcache;

/**
 * A caching algorithm on top of {@link Ripq}. It speaks in relative priorities: an item at 0.2 has
 * a fifth of the queue's bytes below it. Not thread-safe.
 */
interface Ranking {

  /** The priority at which a new item enters. */
  double ofNew(int weight, int hits);

  /** Items of this weight and so many hits have entered, which weigh the total in all. */
  default void inserted(int weight, int hits, int totalWeight) {}

  /**
   * The priority that an item has earned by new hits.
   *
   * @param hits all that it has had, the new ones included, as far as they are counted
   */
  double ofHit(double priority, int weight, int hits, int newHits);

  /** An item has been raised from this priority to that of {@link #ofHit}. */
  default void increased(double from, int weight, int hits) {}

  /** An item is being evicted from a queue of so many. */
  default void evicted(long hash, long items) {}

  /** The hits to credit a new item with, for an earlier stay. Any thread may ask. */
  default int earlierHits(long hash) {
    return 0;
  }

  /** The queue now holds this weight in all. */
  default void resized(long weight) {}

  default long memoryBytes() {
    return 0;
  }

  default long[] save() {
    return new long[0];
  }

  default void restore(long[] saved) {}
}
