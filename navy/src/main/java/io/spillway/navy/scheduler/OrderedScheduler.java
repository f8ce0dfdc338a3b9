package io.spillway.navy.scheduler;

import java.util.Arrays;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;

/**
 * A pool of readers and a pool of writers. Only the oldest unfinished job of a hash is ever in a
 * worker's queue; later ones hang off it in a chain, so a read never waits for another key's write.
 */
public final class OrderedScheduler implements JobScheduler {
  private static final long WRITER_LINGER_NANOS = 500_000;
  private static final long YIELD_NANOS = 1_000_000;

  private final DaemonThreads threads = new DaemonThreads("spillway-flash");
  private final ConcurrentHashMap<Long, Job> newest = new ConcurrentHashMap<>();
  private final Worker[] readers;
  private final Worker[] writers;

  public OrderedScheduler(int readerThreads, int writerThreads) {
    readers = new Worker[readerThreads];
    writers = new Worker[writerThreads];
    Arrays.setAll(readers, i -> new Worker(threads, this::run, 0));
    Arrays.setAll(writers, i -> new Worker(threads, this::run, WRITER_LINGER_NANOS));
  }

  // A submitter links its job to the previous one while that one may be finishing. Both act on the
  // previous job's link atomically, and whichever comes second dispatches the new job.
  @Override
  public void submit(Job job) {
    Job previous = newest.put(job.hash(), job);
    if (previous == null || !previous.precede(job)) {
      dispatch(job);
    }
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

  private void run(Job job) {
    DaemonThreads.runGuarded(job); // a worker that died would leave its keys hidden for good
    Job successor = job.finish();
    if (successor == null) {
      newest.remove(job.hash(), job);
    } else {
      dispatch(successor);
    }
  }
}
