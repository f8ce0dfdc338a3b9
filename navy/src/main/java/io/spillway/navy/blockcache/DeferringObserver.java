package io.spillway.navy.blockcache;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.spillway.device.ThreadStripe;
import io.spillway.navy.index.Index;
import io.spillway.navy.scheduler.Housekeeper;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Passes callers' additions on to the journal in batches, so that they do not meet at its lock with
 * every put. A crash can then lose an entry only as it can lose its bytes, which wait in a window.
 *
 * <p>A removal must not overtake its addition, or recovery would bring the entry back. Both hold
 * the same lock of the index, so the removal sees the addition in a stripe unless it has been
 * passed on; and it empties every stripe first.
 */
final class DeferringObserver implements Index.Observer {
  private static final int STRIPES = Math.min(16, 2 * Runtime.getRuntime().availableProcessors());
  private static final int BATCH = 48;
  private static final long FLUSH_MILLIS = 250;

  /** Takes one record of additions or removals: the first words, a hash and a location by turns. */
  @FunctionalInterface
  interface Sink {
    void record(boolean added, long[] words, int count);
  }

  private final Sink journal;
  private final Housekeeper housekeeper;
  private final Stripe[] stripes = new Stripe[STRIPES];
  private final AtomicBoolean flushScheduled = new AtomicBoolean();

  DeferringObserver(Sink journal, Housekeeper housekeeper) {
    this.journal = journal;
    this.housekeeper = housekeeper;
    Arrays.setAll(stripes, i -> new Stripe());
  }

  @Override
  public void changed(long hash, long location, boolean added) {
    if (!added) {
      flush();
    }
    journal.record(added, new long[] {hash, location}, 2);
  }

  @Override
  public void addedFirst(long hash, long location) {
    stripes[ThreadStripe.of(STRIPES)].add(hash, location);
    if (!flushScheduled.get() && flushScheduled.compareAndSet(false, true)) {
      housekeeper.schedule(
          () -> {
            flushScheduled.set(false);
            flush();
          },
          FLUSH_MILLIS);
    }
  }

  void flush() {
    for (Stripe stripe : stripes) {
      if (stripe.size > 0) {
        stripe.passOn();
      }
    }
  }

  private final class Stripe {
    @GuardedBy("this")
    private final long[] words = new long[2 * BATCH];

    /** Written under the monitor, and lowered only once the journal has the additions. */
    volatile int size;

    synchronized void add(long hash, long location) {
      if (size == words.length) {
        passOn();
      }
      int at = size;
      words[at] = hash;
      words[at + 1] = location;
      size = at + 2;
    }

    synchronized void passOn() {
      if (size > 0) {
        journal.record(/* added= */ true, words, size);
        size = 0;
      }
    }
  }
}
