package io.spillway.navy.scheduler;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * Work on one key. Jobs with the same hash run one at a time, in the order of submission. A job
 * that has to wait gives its thread back, and holds its place until it {@linkplain #finish
 * finishes}.
 */
public abstract class Job implements Runnable {

  /** Where a job starts. */
  public enum Type {
    /** On the thread that gives it its turn, so it must not block until it has been resumed. */
    READ,
    /** On a writer thread. */
    WRITE
  }

  private static final AtomicReferenceFieldUpdater<Job, Job> NEXT =
      AtomicReferenceFieldUpdater.newUpdater(Job.class, Job.class, "next");

  private final Type type;
  private final long hash;

  /** Set at submission, which happens before the job runs. */
  private @Nullable JobOrder order;

  /** The job that waits for this one, or this job itself once it has finished. */
  @SuppressWarnings("UnusedVariable") // through NEXT
  private volatile @Nullable Job next;

  protected Job(Type type, long hash) {
    this.type = type;
    this.hash = hash;
  }

  /** A job that is finished when its task returns or throws. */
  public static Job of(Type type, long hash, Runnable task) {
    return new Job(type, hash) {
      @Override
      public void run() {
        try {
          task.run();
        } finally {
          finish();
        }
      }
    };
  }

  public final Type type() {
    return type;
  }

  public final long hash() {
    return hash;
  }

  /** Lets the hash's next job run. It must be called once, whatever happens, from any thread. */
  protected final void finish() {
    requireNonNull(order).finished(this, NEXT.getAndSet(this, this));
  }

  final void enter(JobOrder newOrder) {
    order = newOrder;
  }

  /** Makes the successor wait for this job, or returns false if this job has finished. */
  final boolean precede(Job successor) {
    return NEXT.compareAndSet(this, null, successor);
  }
}
