package io.spillway.navy.blockcache;

import io.spillway.navy.index.Location;
import java.util.random.RandomGenerator;

/** Which items of an evicted region are written again. Only the reclaimer draws from the chance. */
record Reinsertion(int minHits, int percent, RandomGenerator random) {

  boolean countsHits() {
    return minHits > 0;
  }

  boolean keeps(long location) {
    return (minHits > 0 && Location.hits(location) >= minHits)
        || (percent > 0 && random.nextInt(100) < percent);
  }
}
