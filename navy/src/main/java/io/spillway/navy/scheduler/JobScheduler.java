package io.spillway.navy.scheduler;

/**
 * Runs all of a driver's background work, so that a simulation can put one thread of its own in its
 * place. It does not limit jobs; the driver does, before it submits them.
 */
public interface JobScheduler extends Housekeeper {

  /** Runs the job after all earlier ones with its hash. Every job is run, even after closing. */
  void submit(Job job);

  /** Goes on with a job whose read has ended, on one of a few threads that seldom wait. */
  default void resume(Job job, Runnable rest) {
    schedule(rest, 0);
  }

  /** Goes on with a job that will wait for the device, on a reader thread. */
  default void resumeToRead(Job job, Runnable rest) {
    schedule(rest, 0);
  }

  /** Lets jobs run for about a millisecond. A simulation runs one on the caller's thread. */
  void yieldToJobs();
}
