package io.spillway.tiers.nvm;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.spillway.tiers.entry.Entry;
import java.util.Arrays;
import java.util.BitSet;
import java.util.TreeMap;
import java.util.function.LongPredicate;

/**
 * When to look for expired entries on flash, by hash, at 8 bytes or so each. Only a cache with an
 * expiry listener keeps these.
 *
 * <p>Nothing cancels a reminder. Instead, whenever their number has doubled, those for hashes that
 * are gone are dropped, and so are all but the earliest for each hash. That loses nothing, because
 * whoever follows a reminder and finds an entry that has not expired sets a new one.
 */
public final class FlashDeadlines {
  private static final long TICK_MILLIS = 256;
  private static final long MIN_PRUNE_AT = 1 << 16;

  private final LongPredicate couldExist;

  @GuardedBy("this")
  private final TreeMap<Long, Hashes> ticks = new TreeMap<>();

  @GuardedBy("this")
  private long count;

  @GuardedBy("this")
  private long pruneAt = MIN_PRUNE_AT;

  public FlashDeadlines(LongPredicate couldExist) {
    this.couldExist = couldExist;
  }

  public synchronized void add(long hash, long deadline) {
    long tick =
        (Math.min(deadline, Entry.NEVER - 2 * TICK_MILLIS) + TICK_MILLIS - 1) & -TICK_MILLIS;
    ticks.computeIfAbsent(tick, t -> new Hashes()).add(hash);
    if (++count >= pruneAt) {
      prune();
    }
  }

  public synchronized long nextDueMillis() {
    return ticks.isEmpty() ? Entry.NEVER : ticks.firstKey();
  }

  /** Takes out the distinct hashes of the earliest tick, or none if that is not yet due. */
  public synchronized long[] poll(long nowMillis) {
    if (nextDueMillis() > nowMillis) {
      return new long[0];
    }
    Hashes due = ticks.pollFirstEntry().getValue();
    count -= due.size;
    return Arrays.stream(due.values, 0, due.size).distinct().toArray();
  }

  public synchronized void clear() {
    ticks.clear();
    count = 0;
  }

  @GuardedBy("this")
  private void prune() {
    long[] sorted =
        ticks.values().stream()
            .flatMapToLong(hashes -> Arrays.stream(hashes.values, 0, hashes.size))
            .sorted()
            .toArray();
    var seen = new BitSet(sorted.length);
    count = 0;
    for (Hashes hashes : ticks.values()) {
      long[] old = Arrays.copyOf(hashes.values, hashes.size);
      hashes.clear();
      for (long hash : old) {
        int id = Arrays.binarySearch(sorted, hash);
        if (!seen.get(id) && couldExist.test(hash)) {
          seen.set(id);
          hashes.add(hash);
          count++;
        }
      }
    }
    ticks.values().removeIf(hashes -> hashes.size == 0);
    pruneAt = Math.max(MIN_PRUNE_AT, 2 * count);
  }

  private static final class Hashes {
    long[] values = new long[2];
    int size;

    void add(long hash) {
      if (size == values.length) {
        values = Arrays.copyOf(values, size + size / 2);
      }
      values[size++] = hash;
    }

    void clear() {
      values = new long[2];
      size = 0;
    }
  }
}
