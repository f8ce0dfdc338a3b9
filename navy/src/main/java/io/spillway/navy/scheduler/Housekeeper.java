package io.spillway.navy.scheduler;

/** Runs chores in the background, each on a thread of its own so that none holds up another. */
public interface Housekeeper extends AutoCloseable {

  /** Runs the chore after a delay, unless this is closed by then. */
  void schedule(Runnable chore, long delayMillis);

  /** Waits a bounded time for what is running, and lets the threads go. */
  @Override
  void close();
}
