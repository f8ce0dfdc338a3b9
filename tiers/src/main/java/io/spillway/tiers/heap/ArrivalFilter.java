package io.spillway.tiers.heap;

import io.spillway.navy.engine.Hashes;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Keeps new entries off the heap while their stays do not pay. A heap tier has one for fills from
 * below, and one for puts.
 *
 * <p>An arrival and the eviction that it causes cost about as much as a read from flash, and are
 * wasted if the entry is not hit before it leaves. While nearly all are, as in a scan, a bulk load
 * or reads spread over far more keys than the heap holds, a key is let in only on its second try in
 * a short time. A few others still are, so that a change is noticed. Those few stay much longer, so
 * it takes many more of them being hit to open the filter again.
 */
final class ArrivalFilter {
  private static final int OPEN_WINDOW = 2048;
  private static final int STAYS_OPEN_AT_HITS = OPEN_WINDOW / 50;
  private static final int CLOSED_WINDOW = 256;
  private static final int OPENS_AT_HITS = CLOSED_WINDOW / 4;
  private static final int SAMPLE_ONE_IN = 256;
  private static final int MAX_RECENT_KEYS = 1 << 20;
  private static final int[] ADMITS_ALL = {};

  /** Hash codes, racily: a lost one only delays an arrival. */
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

  /** Learns from an entry that has had its trial in the small queue. */
  void judged(boolean wasHit, long heapEntries) {
    victimsThatWereHit += wasHit ? 1 : 0;
    boolean isOpen = recent.length == 0;
    if (++victims == (isOpen ? OPEN_WINDOW : CLOSED_WINDOW)) {
      if (victimsThatWereHit >= (isOpen ? STAYS_OPEN_AT_HITS : OPENS_AT_HITS)) {
        recent = ADMITS_ALL;
      } else if (isOpen) {
        recent = new int[(int) Math.min(MAX_RECENT_KEYS, heapEntries + 1)];
      }
      victims = 0;
      victimsThatWereHit = 0;
    }
  }
}
