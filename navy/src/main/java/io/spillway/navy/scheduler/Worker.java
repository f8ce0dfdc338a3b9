package io.spillway.navy.scheduler;

import java.util.Queue;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.jctools.queues.atomic.MpscUnboundedAtomicArrayQueue;
import org.jspecify.annotations.Nullable;

/** A queue of jobs that borrows a thread while it has any. The driver's limits bound its length. */
final class Worker {
  private final Queue<Runnable> queue = new MpscUnboundedAtomicArrayQueue<>(256);
  private final AtomicBoolean draining = new AtomicBoolean();
  private final Executor threads;
  private final long lingerNanos;

  /**
   * Makes an idle worker.
   *
   * @param lingerNanos how long to nap on an empty queue before giving up the thread. Jobs that
   *     come meanwhile wait for the nap to end, and save their submitters a system call each.
   */
  Worker(Executor threads, long lingerNanos) {
    this.threads = threads;
    this.lingerNanos = lingerNanos;
  }

  // A submitter adds, then reads the flag; the drainer clears the flag, then reads the queue. So at
  // least one sees the other's step, and the flag lets only one of them go on to drain.
  void add(Runnable job) {
    queue.add(job);
    if (!draining.get() && draining.compareAndSet(false, true)) {
      try {
        threads.execute(this::drain);
      } catch (RejectedExecutionException | OutOfMemoryError noThread) {
        drain();
      }
    }
  }

  private void drain() {
    do {
      for (Runnable job = next(); job != null; job = next()) {
        DaemonThreads.runGuarded(job); // a worker that died would leave its keys hidden for good
      }
      draining.set(false);
    } while (!queue.isEmpty() && draining.compareAndSet(false, true));
  }

  private @Nullable Runnable next() {
    Runnable job = queue.poll();
    if (job == null && lingerNanos > 0) {
      LockSupport.parkNanos(lingerNanos);
      job = queue.poll();
    }
    return job;
  }
}
