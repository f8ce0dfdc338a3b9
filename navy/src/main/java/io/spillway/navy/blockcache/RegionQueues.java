package io.spillway.navy.blockcache;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.spillway.navy.index.Index;
import io.spillway.navy.index.Location;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * The policies that order whole regions: FIFO, LRU and segmented FIFO.
 *
 * <p>Victims come from the lowest segment. New items enter there, and reinserted ones as many
 * segments up as they had hits. A higher segment that outgrows its equal share passes its oldest
 * region down. With one segment this is FIFO; if a hit also moves its region to the back, LRU.
 */
final class RegionQueues implements EvictionPolicy {

  /** New items have lane 0, so that what has survived once is not mixed with what may not. */
  private static final int FIRST_SURVIVORS_LANE = 1;

  private final Index index;
  private final int segmentCount;
  private final boolean hitsRefresh;
  private final Reinsertion reinsertion;

  @GuardedBy("this")
  private final List<Set<Region>> segments = new ArrayList<>();

  RegionQueues(Index index, int segmentCount, boolean hitsRefresh, Reinsertion reinsertion) {
    this.index = index;
    this.segmentCount = segmentCount;
    this.hitsRefresh = hitsRefresh;
    this.reinsertion = reinsertion;
    for (int i = 0; i < segmentCount; i++) {
      segments.add(new LinkedHashSet<>());
    }
  }

  @Override
  public int laneOfNew(long location) {
    return 0;
  }

  @Override
  public double rankEvicted(Region region, long hash, long location) {
    return reinsertion.keeps(location) ? rankOf(Location.hits(location)) : EVICT;
  }

  @Override
  public double rankKept(long location) {
    return rankOf(1);
  }

  @Override
  public double rankCompacted(Region region, long location) {
    return rankOf(0);
  }

  @Override
  public int hitsAfterReinsertion(long location) {
    return 0;
  }

  @Override
  public int lane(double rank) {
    return (int) Math.round(rank * segmentCount);
  }

  @Override
  public void hit(Region region, long hash, long location, int hits) {
    if (reinsertion.countsHits() || segmentCount > 1) {
      index.update(hash, location, Location.withHits(location, Location.hits(location) + hits));
    }
    if (hitsRefresh) {
      synchronized (this) {
        if (segments.get(0).remove(region)) {
          segments.get(0).add(region);
        }
      }
    }
  }

  @Override
  public synchronized void sealed(Region region) {
    segments.get(Math.max(0, region.lane - FIRST_SURVIVORS_LANE)).add(region);
    int share = segments.stream().mapToInt(Set::size).sum() / segmentCount;
    for (int i = segmentCount - 1; i > 0; i--) {
      while (segments.get(i).size() > share) {
        Region oldest = segments.get(i).iterator().next();
        segments.get(i).remove(oldest);
        segments.get(i - 1).add(oldest);
      }
    }
  }

  @Override
  public synchronized @Nullable Region victim() {
    for (Set<Region> segment : segments) {
      if (!segment.isEmpty()) {
        return segment.iterator().next();
      }
    }
    return null;
  }

  @Override
  public synchronized void remove(Region region) {
    segments.forEach(segment -> segment.remove(region));
  }

  /** Each region as its segment above its id. */
  @Override
  public synchronized long[] save() {
    LongStream.Builder saved = LongStream.builder();
    for (int i = 0; i < segmentCount; i++) {
      for (Region region : segments.get(i)) {
        saved.add((long) i << 32 | region.id);
      }
    }
    return saved.build().toArray();
  }

  @Override
  public synchronized void restore(long[] saved, List<Region> regions, Set<Region> unchanged) {
    Map<Integer, Region> known = new HashMap<>();
    unchanged.forEach(region -> known.put(region.id, region));
    Set<Region> rest = new LinkedHashSet<>(regions);
    for (long word : saved) {
      Region region = known.get((int) word);
      if (region != null && rest.remove(region)) {
        segments.get((int) (word >>> 32)).add(region);
      }
    }
    segments.get(0).addAll(rest);
  }

  private double rankOf(int segment) {
    return (double) (FIRST_SURVIVORS_LANE + Math.min(segment, segmentCount - 1)) / segmentCount;
  }
}
