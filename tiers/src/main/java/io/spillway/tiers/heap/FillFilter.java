package io.spillway.tiers.heap;

import io.spillway.navy.engine.Hashes;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Stops bringing entries up from below while that is not paying.
 *
 * <p>A fill and the eviction that it causes cost about as much as the read itself, and are wasted
 * if the entry is not hit before it leaves. While nearly all are, as in a scan or when reads are
 * spread over far more keys than the heap holds, an entry comes up only on its second read in a
 * short time. A few others still do, so that a change is noticed.
 */
final class FillFilter {
  private static final int WINDOW = 2048;
  private static final int PAYS_AT_HITS = WINDOW / 50;
  private static final int SAMPLE_ONE_IN = 32;
  private static final int MAX_RECENT_KEYS = 1 << 20;
  private static final int[] ADMITS_ALL = {};

  /** Hash codes, racily: a lost one only delays a fill. */
  private volatile int[] recent = ADMITS_ALL;

  // Guarded by the heap tier's monitor.
  private int victims;
  private int victimsThatWereHit;

  boolean admits(Object key) {
    int[] seen = recent;
    if (seen.length == 0) {
      return true;
    }
    int hashCode = key.hashCode();
    int slot = Hashes.scale(hashCode * 0x9E3779B97F4A7C15L, seen.length);
    if (seen[slot] == hashCode) {
      return true;
    }
    seen[slot] = hashCode;
    return ThreadLocalRandom.current().nextInt(SAMPLE_ONE_IN) == 0;
  }

  /** Learns from a clean entry that has had its trial in the small queue. */
  void judged(boolean wasHit, long heapEntries) {
    victimsThatWereHit += wasHit ? 1 : 0;
    if (++victims == WINDOW) {
      if (victimsThatWereHit >= PAYS_AT_HITS) {
        recent = ADMITS_ALL;
      } else if (recent.length == 0) {
        recent = new int[(int) Math.min(MAX_RECENT_KEYS, heapEntries + 1)];
      }
      victims = 0;
      victimsThatWereHit = 0;
    }
  }
}
