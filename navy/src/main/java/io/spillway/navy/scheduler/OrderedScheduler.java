package io.spillway.navy.scheduler;

import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;

/** A pool of readers and a pool of writers, with a queue for each thread. */
public final class OrderedScheduler implements JobScheduler {
  private static final long WRITER_LINGER_NANOS = 500_000;
  private static final long YIELD_NANOS = 1_000_000;

  private final DaemonThreads threads = new DaemonThreads("spillway-flash");
  private final JobOrder order = new JobOrder(this::dispatch);
  private final Worker[] readers;
  private final Worker[] writers;

  public OrderedScheduler(int readerThreads, int writerThreads) {
    readers = new Worker[readerThreads];
    writers = new Worker[writerThreads];
    Arrays.setAll(readers, i -> new Worker(threads, 0));
    Arrays.setAll(writers, i -> new Worker(threads, WRITER_LINGER_NANOS));
  }

  @Override
  public void submit(Job job) {
    order.submit(job);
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
    Worker[] pool = job.type() == Job.Type.READ ? readers : writers;
    pool[(int) (((job.hash() >>> 32) * pool.length) >>> 32)].add(job);
  }
}
