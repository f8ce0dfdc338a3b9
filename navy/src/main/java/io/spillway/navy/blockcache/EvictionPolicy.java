package io.spillway.navy.blockcache;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Decides where items are written and which region goes next. It is thread-safe, and may call the
 * index but nothing else.
 *
 * <p>It gives each item that is to be written a <em>rank</em>, from 0, the next to be evicted, to
 * 1. A rank leads to a <em>lane</em>, which is one open region after another.
 */
interface EvictionPolicy {

  /** The rank of an item that is not to be written again. */
  double EVICT = -1;

  /** The lane for a new item with this location's weight and hits, whatever its offset. */
  int laneOfNew(long location);

  /** A new item, which takes so many bytes there, has been indexed. */
  default void inserted(long location, int entryBytes) {}

  /** The hits that a new item has to its credit, given those from a higher tier. */
  default int hitsOfNew(long hash, int hits) {
    return hits;
  }

  /** Ranks an item of the victim region, or returns {@link #EVICT}. */
  double rankEvicted(Region region, long hash, long location);

  /** Ranks an item that would have been evicted, but that its owner has a use for. */
  double rankKept(long location);

  /** Ranks an item that is moved only to free the dead space around it. */
  double rankCompacted(Region region, long location);

  /** How many hits an item keeps when its rank has let it escape eviction. */
  int hitsAfterReinsertion(long location);

  int lane(double rank);

  /** Takes out the lanes that no rank leads to any more, so that their regions can be sealed. */
  default List<Integer> pollRetiredLanes() {
    return List.of();
  }

  void hit(Region region, long hash, long location, int hits);

  /** An earlier run has left an item in the index. */
  default void recovered(Region region, long location) {}

  /** An item has left the index, where it had this very location. */
  default void removed(Region region, long location) {}

  default void opened(Region region) {}

  void sealed(Region region);

  /** The sealed region to evict next, or null if there is none. */
  @Nullable Region victim();

  /** The region, which need not be the victim, is about to be reclaimed. */
  void remove(Region region);

  /** What it keeps off the heap, beside the index. */
  default long memoryBytes() {
    return 0;
  }

  /** The order of the queue, for a policy of the same kind to restore. */
  long[] save();

  /**
   * Takes the sealed regions of an earlier run, after their items have been {@linkplain
   * #recovered}.
   *
   * @param saved what was saved, or nothing
   * @param regions all sealed regions, oldest first
   * @param unchanged those among them that have not begun another life since it was saved
   */
  void restore(long[] saved, List<Region> regions, Set<Region> unchanged);
}
