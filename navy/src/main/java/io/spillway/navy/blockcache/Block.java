package io.spillway.navy.blockcache;

import org.jspecify.annotations.Nullable;

/**
 * A place in RIPQ's queue. A <em>device block</em> is a region. A <em>virtual block</em> has no
 * bytes anywhere: it is where the items that bear its mark would be, had they really been moved.
 */
final class Block {
  /** Null for a virtual block. */
  final @Nullable Region region;

  /** 0 for a device block. */
  final int mark;

  /** What has come less what has gone, leaving out what a region counts by itself. */
  private long movedWeight;

  /** The relative priority of its middle, as of the last rebalancing. */
  double priority;

  /** Whether items still enter it. */
  boolean active;

  /** Null while it is not in the queue. */
  @Nullable Section section;

  Block(@Nullable Region region, int mark) {
    this.region = region;
    this.mark = mark;
  }

  /** That of the items whose place this is. */
  long weight() {
    return region == null ? movedWeight : region.indexedWeight() + movedWeight;
  }

  void add(long weight) {
    movedWeight += weight;
  }
}
