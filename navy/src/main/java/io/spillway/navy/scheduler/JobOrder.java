package io.spillway.navy.scheduler;

import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Dispatches only the oldest unfinished job of each hash. Later ones hang off it in a chain, so no
 * job waits for another key's.
 */
public final class JobOrder {
  private final ConcurrentHashMap<Long, Job> newest = new ConcurrentHashMap<>();
  private final Consumer<Job> dispatcher;

  public JobOrder(Consumer<Job> dispatcher) {
    this.dispatcher = dispatcher;
  }

  // A submitter links its job to the previous one while that one may be finishing. Both act on the
  // previous job's link atomically, and whichever comes second dispatches the new job.
  public void submit(Job job) {
    job.enter(this);
    Job previous = newest.put(job.hash(), job);
    if (previous == null || !previous.precede(job)) {
      dispatcher.accept(job);
    }
  }

  void finished(Job job, @Nullable Job successor) {
    if (successor == null) {
      newest.remove(job.hash(), job);
    } else {
      dispatcher.accept(successor);
    }
  }
}
