package io.spillway.navy.scheduler;

import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;

/**
 * Pools of readers, resumers and writers, with a queue for each thread. Readers wait for the
 * device, so there are many. Resumers only compute, and the fewer they are, the more jobs each
 * finds when it wakes.
 */
public final class OrderedScheduler implements JobScheduler {
  private static final long WRITER_LINGER_NANOS = 500_000;
  private static final long YIELD_NANOS = 1_000_000;

  private final DaemonThreads threads = new DaemonThreads("spillway-flash");
  private final JobOrder order = new JobOrder(this::dispatch);
  private final Worker[] readers;
  private final Worker[] resumers;
  private final Worker[] writers;

  public OrderedScheduler(int readerThreads, int writerThreads) {
    readers = new Worker[readerThreads];
    int cores = Runtime.getRuntime().availableProcessors();
    resumers = new Worker[Math.max(1, Math.min(readerThreads, cores / 2))];
    writers = new Worker[writerThreads];
    Arrays.setAll(readers, i -> new Worker(threads, 0));
    Arrays.setAll(resumers, i -> new Worker(threads, 0));
    Arrays.setAll(writers, i -> new Worker(threads, WRITER_LINGER_NANOS));
  }

  @Override
  public void submit(Job job) {
    order.submit(job);
  }

  @Override
  public void resume(Job job, Runnable rest) {
    workerOf(job, resumers).add(rest);
  }

  @Override
  public void resumeToRead(Job job, Runnable rest) {
    workerOf(job, readers).add(rest);
  }

  @Override
  public void schedule(Runnable chore, long delayMillis) {
    threads.schedule(chore, delayMillis);
  }

  @Override
  public void yieldToJobs() {
    boolean interrupted = Thread.interrupted();
    long end = System.nanoTime() + YIELD_NANOS;
    // An interrupt leaves a permit behind, so one park could return at once.
    for (long left = YIELD_NANOS; left > 0; left = end - System.nanoTime()) {
      LockSupport.parkNanos(left);
      interrupted |= Thread.interrupted();
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() {
    threads.close();
  }

  private void dispatch(Job job) {
    if (job.type() == Job.Type.READ) {
      DaemonThreads.runGuarded(job);
    } else {
      workerOf(job, writers).add(job);
    }
  }

  private static Worker workerOf(Job job, Worker[] pool) {
    return pool[(int) (((job.hash() >>> 32) * pool.length) >>> 32)];
  }
}
