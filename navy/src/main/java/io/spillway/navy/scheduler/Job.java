package io.spillway.navy.scheduler;

import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/** Work on one key. Jobs with the same hash run one at a time, in the order of submission. */
public abstract class Job implements Runnable {

  /** Which pool runs a job. */
  public enum Type {
    READ,
    WRITE
  }

  private static final AtomicReferenceFieldUpdater<Job, Job> NEXT =
      AtomicReferenceFieldUpdater.newUpdater(Job.class, Job.class, "next");

  private final Type type;
  private final long hash;

  /** The job that waits for this one, or this job itself once it has finished. */
  @SuppressWarnings("UnusedVariable") // through NEXT
  private volatile @Nullable Job next;

  protected Job(Type type, long hash) {
    this.type = type;
    this.hash = hash;
  }

  public final Type type() {
    return type;
  }

  public final long hash() {
    return hash;
  }

  /** Makes the successor wait for this job, or returns false if this job has finished. */
  final boolean precede(Job successor) {
    return NEXT.compareAndSet(this, null, successor);
  }

  /** Marks this job finished, and returns the one that was waiting for it. */
  final @Nullable Job finish() {
    return NEXT.getAndSet(this, this);
  }
}
