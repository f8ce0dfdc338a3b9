package io.spillway.navy.blockcache;

import io.spillway.navy.index.Index;
import java.util.SplittableRandom;

/**
 * How a BlockCache chooses what to evict.
 *
 * @param sections how many insertion points RIPQ aims for
 * @param reinsertHits an evicted item with this many hits is written again; 0 for none
 * @param reinsertPercent this share of evicted items is written again
 */
public record Eviction(Kind kind, int sections, int reinsertHits, int reinsertPercent) {
  public static final int DEFAULT_SECTIONS = 8;

  /** The policy that does best on the traces that the manual lists. */
  public static final Eviction DEFAULT = of(Kind.GDSF);

  private static final int SEGMENTS = 3;

  /** The policies. The first three order whole regions, and the last two, on RIPQ, items. */
  public enum Kind {
    FIFO,
    LRU,
    SEGMENTED_FIFO,
    SLRU,
    GDSF;

    public boolean isRipq() {
      return this == SLRU || this == GDSF;
    }
  }

  public Eviction {
    if (sections < 2
        || sections > 32
        || reinsertHits < 0
        || reinsertHits > 3
        || reinsertPercent < 0
        || reinsertPercent > 90) {
      throw new IllegalArgumentException(
          "sections must be from 2 to 32, and reinsertion from 1 to 3 hits or from 1% to 90%");
    }
    if (kind.isRipq() ? reinsertHits + reinsertPercent > 0 : sections != DEFAULT_SECTIONS) {
      throw new IllegalArgumentException(
          "sections is for slru and gdsf, and reinsertion for fifo, lru and segmented-fifo");
    }
    if (kind == Kind.SEGMENTED_FIFO && reinsertHits + reinsertPercent == 0) {
      throw new IllegalArgumentException("segmented-fifo needs reinsertion to fill its segments");
    }
  }

  public static Eviction of(Kind kind) {
    return new Eviction(kind, DEFAULT_SECTIONS, kind == Kind.SEGMENTED_FIFO ? 1 : 0, 0);
  }

  EvictionPolicy start(Index index, int regions, int regionBytes, long seed) {
    var reinsertion = new Reinsertion(reinsertHits, reinsertPercent, new SplittableRandom(seed));
    return switch (kind) {
      case FIFO -> new RegionQueues(index, 1, /* hitsRefresh= */ false, reinsertion);
      case LRU -> new RegionQueues(index, 1, /* hitsRefresh= */ true, reinsertion);
      case SEGMENTED_FIFO ->
          new RegionQueues(index, SEGMENTS, /* hitsRefresh= */ false, reinsertion);
      case SLRU -> new Ripq(index, regions, regionBytes, sections, new Slru(SEGMENTS));
      case GDSF -> new Ripq(index, regions, regionBytes, sections, new Gdsf());
    };
  }
}
