package io.spillway.provider.event;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One listener's pending deliveries, run one at a time and in order on a borrowed thread.
 *
 * <p>Events are posted under their key's lock, which is what orders them. The listener may want
 * that lock, so {@link #post} never waits. A writer pays afterwards, in {@link #awaitRoom}, and
 * even there it may hold something that the listener wants: an outer key, a load, a monitor of the
 * application's. It therefore waits only while the listener makes progress. Once one delivery has
 * taken a second, writers go on and the backlog grows; at half the capacity they stop again, for
 * longer; and only a listener that is stuck through all that loses events.
 *
 * <p>The backlog is measured in units: one for an event, and one more for each 4 KB that it holds.
 */
final class Mailbox {
  private static final Logger LOG = LoggerFactory.getLogger(Mailbox.class);

  private static final int COMFORTABLE_UNITS = 1 << 10;
  private static final int CAPACITY_UNITS = 1 << 16;
  private static final int UNIT_BYTES = 4096;
  private static final long SHORT_STALL_NANOS = TimeUnit.SECONDS.toNanos(1);
  private static final long LONG_STALL_NANOS = TimeUnit.SECONDS.toNanos(30);

  private record Letter(Runnable delivery, long units) {}

  private final String listenerName;
  private final Executor executor;
  private final LongAdder dropped;
  private final ReentrantLock lock = new ReentrantLock();
  private final Condition room = lock.newCondition();

  /** Written under the lock, and read without it by writers that need not wait. */
  private volatile boolean behind;

  // Guarded by lock.
  private final Queue<Letter> letters = new ArrayDeque<>();
  private long backlogUnits;
  private long progressNanos;
  private boolean draining;
  private boolean closed;
  private boolean warned;

  Mailbox(Object listener, Executor executor, LongAdder dropped) {
    this.listenerName = listener.getClass().getName();
    this.executor = executor;
    this.dropped = dropped;
  }

  /** Queues a delivery that retains about {@code bytes}. Never waits for the listener. */
  void post(Runnable delivery, long bytes) {
    lock.lock();
    try {
      if (closed) {
        return;
      }
      if (backlogUnits < CAPACITY_UNITS) {
        enqueue(new Letter(delivery, 1 + bytes / UNIT_BYTES));
        return;
      }
      dropped.increment();
      if (!warned) {
        warned = true;
        LOG.warn(
            "Listener {} is not taking its events, so some are dropped and counted in the cache's"
                + " statistics. This is logged once.",
            listenerName);
      }
    } finally {
      lock.unlock();
    }
  }

  /** Holds a writer back while the listener is behind. An interrupt ends the wait. */
  void awaitRoom() {
    awaitRoom(LONG_STALL_NANOS);
  }

  /** The same, giving up once a single delivery has taken {@code patienceNanos}. */
  void awaitRoom(long patienceNanos) {
    if (!behind || Thread.currentThread() instanceof EventThread) {
      return;
    }
    lock.lock();
    try {
      while (behind && !closed) {
        long stall = backlogUnits < CAPACITY_UNITS / 2 ? SHORT_STALL_NANOS : LONG_STALL_NANOS;
        long left = progressNanos + Math.min(stall, patienceNanos) - System.nanoTime();
        if (left <= 0) {
          return;
        }
        room.awaitNanos(left);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      lock.unlock();
    }
  }

  /** Takes no more events, and runs {@code last} once those already posted are delivered. */
  void close(Runnable last) {
    lock.lock();
    try {
      closed = true;
      room.signalAll();
      if (draining) {
        enqueue(new Letter(last, 0));
        return;
      }
    } finally {
      lock.unlock();
    }
    last.run();
  }

  private void enqueue(Letter letter) {
    if (!draining) {
      try {
        executor.execute(this::drain);
      } catch (RejectedExecutionException managerClosed) {
        dropped.increment();
        return;
      }
      draining = true;
      progressNanos = System.nanoTime();
    }
    letters.add(letter);
    backlogUnits += letter.units;
    behind = backlogUnits >= COMFORTABLE_UNITS;
  }

  private void drain() {
    for (Letter letter = take(); letter != null; letter = take()) {
      try {
        letter.delivery.run();
      } catch (RuntimeException | Error e) {
        LOG.warn("Listener {} threw", listenerName, e);
      }
    }
  }

  private @Nullable Letter take() {
    lock.lock();
    try {
      Letter letter = letters.poll();
      draining = letter != null;
      if (letter != null) {
        progressNanos = System.nanoTime();
        backlogUnits -= letter.units;
        if (behind && backlogUnits < COMFORTABLE_UNITS) {
          behind = false;
          room.signalAll();
        }
      }
      return letter;
    } finally {
      lock.unlock();
    }
  }
}
