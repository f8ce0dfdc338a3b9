package io.spillway.navy.testing;

import io.spillway.navy.scheduler.Job;
import io.spillway.navy.scheduler.JobOrder;
import io.spillway.navy.scheduler.JobScheduler;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** Runs nothing until told to, and then on the caller's thread. Time does not pass in it. */
public final class ManualScheduler implements JobScheduler {
  private final Deque<Runnable> ready = new ArrayDeque<>();
  private final JobOrder order = new JobOrder(job -> schedule(job, 0));
  private final List<Runnable> delayed = new ArrayList<>();

  @Override
  public void submit(Job job) {
    order.submit(job);
  }

  @Override
  public synchronized void schedule(Runnable chore, long delayMillis) {
    (delayMillis == 0 ? ready : delayed).add(chore);
  }

  @Override
  public void yieldToJobs() {
    runOne();
  }

  /** Runs the oldest job or undelayed chore, and returns whether there was one. */
  public boolean runOne() {
    Runnable next;
    synchronized (this) {
      next = ready.poll();
    }
    if (next != null) {
      next.run();
    }
    return next != null;
  }

  /** Runs jobs and undelayed chores until none is left. */
  public void runReady() {
    while (runOne()) {}
  }

  /** Runs what is ready, then each delayed chore once, then whatever those made ready. */
  public void runAll() {
    runReady();
    synchronized (this) {
      ready.addAll(delayed);
      delayed.clear();
    }
    runReady();
  }

  @Override
  public void close() {}
}
