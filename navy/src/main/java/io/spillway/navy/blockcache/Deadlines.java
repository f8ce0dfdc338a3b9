package io.spillway.navy.blockcache;

/**
 * When a region's entries expire, roughly, and never too early. Those with a like time to live
 * share a bin, which counts as expired when its last one has.
 *
 * <p>The region's appender writes it. Others read it racily, which only blurs an estimate.
 */
final class Deadlines {
  /** Each is for times to live up to twice as long as the last's, from a second to over a month. */
  private static final int BINS = 24;

  private static final int FIRST_BIN_SHIFT = 10;

  private final long originMillis;
  private final long[] weights = new long[BINS];
  private final long[] latestMillis = new long[BINS];

  Deadlines(long originMillis) {
    this.originMillis = originMillis;
  }

  /**
   * An entry that had expired before the region was opened is one that its owner insists on, and so
   * is not counted. Otherwise it would be compacted over and over.
   */
  void add(long deadline, int weight) {
    if (deadline > originMillis) {
      long units = (deadline - originMillis) >>> FIRST_BIN_SHIFT;
      int bin = Math.min(BINS - 1, Long.SIZE - Long.numberOfLeadingZeros(units));
      latestMillis[bin] = Math.max(latestMillis[bin], deadline);
      weights[bin] += weight;
    }
  }

  long expiredWeight(long nowMillis) {
    long expired = 0;
    for (int bin = 0; bin < BINS; bin++) {
      expired += latestMillis[bin] <= nowMillis ? weights[bin] : 0;
    }
    return expired;
  }
}
