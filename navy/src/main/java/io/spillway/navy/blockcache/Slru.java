package io.spillway.navy.blockcache;

/**
 * Segmented LRU: an item enters at the head of the lowest segment, and each hit lifts it by one.
 */
record Slru(int segments) implements Ranking {

  @Override
  public double ofNew(int weight, int hits) {
    return Math.min(1, (1.0 + hits) / segments);
  }

  @Override
  public double ofHit(double priority, int weight, int hits, int newHits) {
    return Math.min(1, (Math.max(1, Math.ceil(priority * segments)) + newHits) / segments);
  }
}
