package io.spillway.navy.blockcache;

import io.spillway.navy.engine.RecentHashes;
import io.spillway.navy.index.Location;

/**
 * Greedy-Dual-Size-Frequency. An item's absolute priority is its uses, up to four, over its size,
 * on top of the priority that was last evicted; so small and popular items stay longest, and all of
 * them age. A histogram turns that into a relative priority.
 *
 * <p>It also remembers recent evictions, at under a byte for each item in the queue. An item that
 * comes back soon enters high at once, which costs no write, where rising later would cost one.
 */
final class Gdsf implements Ranking {
  /** Its first use, and the miss that has brought it back. */
  private static final int HITS_OF_A_RETURN = 2;

  private final DynamicHistogram histogram = new DynamicHistogram();
  private final RecentHashes evicted = new RecentHashes(8);

  @Override
  public double ofNew(int weight, int hits) {
    return histogram.quantile(absolute(weight, hits));
  }

  @Override
  public void inserted(int weight, int hits, int totalWeight) {
    histogram.add(absolute(weight, hits), totalWeight);
  }

  @Override
  public double ofHit(double priority, int weight, int hits, int newHits) {
    return histogram.quantile(absolute(weight, hits));
  }

  @Override
  public void increased(double from, int weight, int hits) {
    histogram.removeAt(from, weight);
    histogram.add(absolute(weight, hits), weight);
  }

  @Override
  public void evicted(long hash, long items) {
    evicted.add(hash, items * 2 / 5);
  }

  @Override
  public int earlierHits(long hash) {
    return evicted.contains(hash) ? HITS_OF_A_RETURN : 0;
  }

  @Override
  public long memoryBytes() {
    return evicted.memoryBytes();
  }

  @Override
  public void resized(long weight) {
    histogram.trimTo(weight);
  }

  @Override
  public long[] save() {
    return histogram.save();
  }

  @Override
  public void restore(long[] saved) {
    histogram.restore(saved);
  }

  private double absolute(int weight, int hits) {
    return histogram.floor() + (double) (1 + Math.min(hits, Location.MAX_HITS)) / weight;
  }
}
