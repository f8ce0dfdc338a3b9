package io.spillway.tiers.nvm;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.spillway.navy.engine.RecentHashes;

/**
 * Admits an entry that was hit on the heap, or whose key was offered lately; so what is used only
 * once is never written. It remembers at least as many keys as the cache has on flash.
 */
public final class RejectFirst implements ItemAdmission {
  private static final int MIN_KEYS = 1 << 16;

  @GuardedBy("this")
  private final RecentHashes offered = new RecentHashes(16);

  @Override
  public synchronized boolean admits(Candidate candidate) {
    if (candidate.hits() > 0 || offered.contains(candidate.hash())) {
      return true;
    }
    offered.add(candidate.hash(), Math.max(MIN_KEYS, candidate.flashEntries()));
    return false;
  }
}
