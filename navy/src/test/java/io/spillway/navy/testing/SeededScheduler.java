package io.spillway.navy.testing;

import io.spillway.navy.scheduler.Housekeeper;
import io.spillway.navy.scheduler.Job;
import io.spillway.navy.scheduler.JobOrder;
import io.spillway.navy.scheduler.JobScheduler;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * Runs jobs and chores on the caller's thread, in any order that real threads could. One may be run
 * from within another, as if that other's thread had been suspended.
 */
public final class SeededScheduler implements JobScheduler {
  private record Chore(Runnable task, long dueMillis) {}

  private final RandomGenerator random;
  private final InstantSource clock;
  private final Runnable onHandOver;
  private final List<Job> jobs = new ArrayList<>();
  private final JobOrder order = new JobOrder(jobs::add);
  private final List<Chore> chores = new ArrayList<>();

  /** Makes a scheduler that calls {@code onHandOver} whenever it is given work. */
  public SeededScheduler(RandomGenerator random, InstantSource clock, Runnable onHandOver) {
    this.random = random;
    this.clock = clock;
    this.onHandOver = onHandOver;
  }

  @Override
  public void submit(Job job) {
    onHandOver.run();
    order.submit(job);
  }

  @Override
  public void schedule(Runnable chore, long delayMillis) {
    onHandOver.run();
    chores.add(new Chore(chore, clock.millis() + delayMillis));
  }

  @Override
  public void yieldToJobs() {
    runOne();
  }

  /** The same queue, for an owner whose closing must leave it running. */
  public Housekeeper housekeeper() {
    return new Housekeeper() {
      @Override
      public void schedule(Runnable chore, long delayMillis) {
        SeededScheduler.this.schedule(chore, delayMillis);
      }

      @Override
      public void close() {}
    };
  }

  /** Runs a job or a chore that is due, and returns whether there was one. */
  public boolean runOne() {
    return random.nextBoolean() ? runJob() || runChore() : runChore() || runJob();
  }

  /** Runs one of the jobs whose turn has come. */
  public boolean runJob() {
    if (jobs.isEmpty()) {
      return false;
    }
    jobs.remove(random.nextInt(jobs.size())).run();
    return true;
  }

  /** Runs a chore that is due, and returns whether there was one. */
  public boolean runChore() {
    int first = chores.isEmpty() ? 0 : random.nextInt(chores.size());
    for (int i = 0; i < chores.size(); i++) {
      int at = (first + i) % chores.size();
      if (chores.get(at).dueMillis <= clock.millis()) {
        chores.remove(at).task.run();
        return true;
      }
    }
    return false;
  }

  @Override
  public void close() {
    chores.clear();
    while (runJob()) {}
  }
}
