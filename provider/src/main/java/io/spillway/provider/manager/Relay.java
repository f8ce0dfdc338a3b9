package io.spillway.provider.manager;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Runs bursts of short tasks one after another on one of a pool's threads, since waking a thread
 * for each costs more than the task.
 *
 * <p>A task may block all the same, even on a later one. So nothing is queued unless a watcher is
 * on its way: once a task has waited for a whole period, it gives every queued task to the pool,
 * and the next burst gets a new runner.
 */
final class Relay implements Executor {
  private static final long PERIOD_NANOS = 1_000_000;
  private static final int MAX_QUEUED = 1024;

  private final Executor pool;

  @GuardedBy("this")
  private final Queue<Runnable> queue = new ArrayDeque<>();

  @GuardedBy("this")
  private long everQueued;

  /** Stands for the runner that may take from the queue, if there is one. */
  @GuardedBy("this")
  private @Nullable Object baton;

  @GuardedBy("this")
  private boolean watched;

  Relay(Executor pool) {
    this.pool = pool;
  }

  @Override
  public void execute(Runnable task) {
    var mine = new Object();
    synchronized (this) {
      if (baton != null && queue.size() < MAX_QUEUED) {
        if (!watched) {
          pool.execute(this::watch);
          watched = true;
        }
        queue.add(task);
        everQueued++;
        return;
      }
      baton = mine;
    }
    // If this is rejected, the watcher sees to whatever is queued behind the absent runner.
    pool.execute(() -> run(task, mine));
  }

  private void run(Runnable first, Object mine) {
    for (Runnable task = first; task != null; task = next(mine)) {
      task.run();
      Thread.interrupted(); // as the pool does between tasks
    }
  }

  private synchronized @Nullable Runnable next(Object mine) {
    if (!mine.equals(baton)) {
      return null;
    }
    baton = queue.isEmpty() ? null : baton;
    return queue.poll();
  }

  private void watch() {
    List<Runnable> overdue = new ArrayList<>();
    for (long seen = -1; ; LockSupport.parkNanos(PERIOD_NANOS)) {
      synchronized (this) {
        if (everQueued - queue.size() < seen) {
          overdue.addAll(queue);
          queue.clear();
          baton = null;
        }
        if (everQueued == seen || !overdue.isEmpty()) {
          watched = false;
          break;
        }
        seen = everQueued;
      }
    }
    for (Runnable task : overdue) {
      try {
        pool.execute(task);
      } catch (RejectedExecutionException closedOrFull) {
        task.run(); // it has been accepted, and this is one of the pool's threads
      }
    }
  }
}
