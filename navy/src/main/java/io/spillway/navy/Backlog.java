package io.spillway.navy;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Bounds the writes that are queued or running, in number and in bytes.
 *
 * <p>When writers are to wait, they do so after they have added their parcel and let go of their
 * locks, so each can exceed the limits by its own parcel. A wait that times out means that the
 * device has stalled: from then on parcels are refused at once, until the backlog has drained to
 * half.
 */
final class Backlog {
  private static final Logger LOG = LoggerFactory.getLogger(Backlog.class);
  private static final long PATIENCE_NANOS = SECONDS.toNanos(5);
  private static final int COUNT_SHIFT = 40;
  private static final long ONE_PARCEL = 1L << COUNT_SHIFT;
  private static final int MAX_COUNT = 1 << 21;

  private final long maxCount;
  private final long maxBytes;
  private final boolean writersWait;
  private final ReentrantLock lock = new ReentrantLock();
  private final Condition drained = lock.newCondition();

  /** The count above the bytes, so that one atomic step changes both. */
  private final AtomicLong load = new AtomicLong();

  /** Set before a waiter checks the load, and read after the load is lowered: no lost signal. */
  private volatile boolean hasWaiters;

  private volatile boolean stalled;

  /** Someone has waited in vain for any parcel to go, and none has gone since. */
  private volatile boolean isStuck;

  private final AtomicBoolean warned = new AtomicBoolean();

  Backlog(int maxCount, long maxBytes, boolean writersWait) {
    this.maxCount = Math.min(maxCount, MAX_COUNT);
    this.maxBytes = Math.min(maxBytes, ONE_PARCEL / 2);
    this.writersWait = writersWait;
  }

  boolean isFull() {
    return exceeds(load.get(), maxCount, maxBytes);
  }

  boolean holdsWriters() {
    return writersWait && isFull() && !stalled;
  }

  boolean admitsInsert() {
    return (writersWait && !stalled) || !isFull();
  }

  /** Removes are small and costly to refuse, so they get as much room again. */
  boolean admitsRemove() {
    return (writersWait && !stalled) || load.get() >>> COUNT_SHIFT < 2 * maxCount;
  }

  void add(int bytes) {
    load.addAndGet(ONE_PARCEL + bytes);
  }

  void subtract(int bytes) {
    long now = load.addAndGet(-ONE_PARCEL - bytes);
    if (isStuck) {
      isStuck = false;
    }
    if ((hasWaiters || stalled) && isLow(now)) {
      lock.lock();
      try {
        hasWaiters = false;
        stalled = false;
        drained.signalAll();
      } finally {
        lock.unlock();
      }
    }
  }

  /** Holds a writer back while the backlog is full, if writers are to wait. */
  void awaitRoom() {
    if (holdsWriters() && !await(() -> stalled || isLow(load.get()))) {
      stalled = isFull();
      if (stalled && !warned.getAndSet(true)) {
        LOG.warn(
            "Writes to flash have stalled. Until they move, entries are dropped instead of spilled, and counted as OVERLOADED.");
      }
    }
  }

  boolean isEmpty() {
    return load.get() == 0;
  }

  /** A number that changes whenever a parcel comes or goes. */
  long pulse() {
    return load.get();
  }

  boolean isStuck() {
    return isStuck;
  }

  /** A parcel that goes lowers the load and then reads the flag, so this does the opposite. */
  void stuckAt(long pulse) {
    isStuck = true;
    if (pulse() != pulse || isEmpty()) {
      isStuck = false;
    }
  }

  private boolean await(BooleanSupplier condition) {
    boolean interrupted = false;
    long deadline = System.nanoTime() + PATIENCE_NANOS;
    lock.lock();
    try {
      for (hasWaiters = true; !condition.getAsBoolean(); hasWaiters = true) {
        try {
          if (drained.awaitNanos(deadline - System.nanoTime()) <= 0) {
            return condition.getAsBoolean();
          }
        } catch (InterruptedException e) {
          interrupted = true;
        }
      }
      return true;
    } finally {
      lock.unlock();
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private boolean isLow(long current) {
    return !exceeds(current, (maxCount + 1) / 2, (maxBytes + 1) / 2);
  }

  private static boolean exceeds(long current, long count, long bytes) {
    return current >>> COUNT_SHIFT >= count || (current & (ONE_PARCEL - 1)) >= bytes;
  }
}
