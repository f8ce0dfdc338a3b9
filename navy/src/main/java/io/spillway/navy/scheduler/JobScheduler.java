package io.spillway.navy.scheduler;

/**
 * Runs all of a driver's background work, so that a simulation can put one thread of its own in its
 * place. It does not limit jobs; the driver does, before it submits them.
 */
public interface JobScheduler extends Housekeeper {

  /** Runs the job after all earlier ones with its hash. Every job is run, even after closing. */
  void submit(Job job);

  /** Lets jobs run for about a millisecond. A simulation runs one on the caller's thread. */
  void yieldToJobs();
}
