package io.spillway.navy.scheduler;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicInteger;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A pool that starts every task at once, has no thread while it has no work, and never keeps a JVM
 * from exiting. Its users bound how many tasks they have running.
 */
public final class DaemonThreads implements Housekeeper, Executor {
  private static final Logger LOG = LoggerFactory.getLogger(DaemonThreads.class);

  private static final long IDLE_SECONDS = 10;
  private static final long CLOSE_SECONDS = 5;

  private final String name;
  private final ExecutorService pool;
  private final ScheduledThreadPoolExecutor timer;

  public DaemonThreads(String name) {
    this.name = name;
    pool =
        new ThreadPoolExecutor(
            0, Integer.MAX_VALUE, IDLE_SECONDS, SECONDS, new SynchronousQueue<>(), factory(name));
    timer = new ScheduledThreadPoolExecutor(1, factory(name + "-timer"));
    timer.setKeepAliveTime(IDLE_SECONDS, SECONDS);
    timer.allowCoreThreadTimeOut(true);
    timer.setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
  }

  @Override
  public void execute(Runnable task) {
    pool.execute(() -> runGuarded(task));
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // the chore logs its own failure
  public void schedule(Runnable chore, long delayMillis) {
    try {
      if (delayMillis == 0) {
        execute(chore);
      } else {
        timer.schedule(() -> schedule(chore, 0), delayMillis, MILLISECONDS);
      }
    } catch (RejectedExecutionException closed) {
      LOG.trace("A chore was skipped after closing", closed);
    }
  }

  @Override
  public void close() {
    timer.shutdown();
    pool.shutdown();
    boolean onOwnThread = Thread.currentThread().getName().startsWith(name);
    if (!onOwnThread && !awaitTermination()) {
      LOG.warn("A {} thread was still busy {} s after closing; leaving it", name, CLOSE_SECONDS);
    }
  }

  /** An interrupt does not end the wait, since the caller goes on to close what the tasks use. */
  private boolean awaitTermination() {
    long deadline = System.nanoTime() + SECONDS.toNanos(CLOSE_SECONDS);
    boolean interrupted = false;
    try {
      while (true) {
        try {
          return pool.awaitTermination(deadline - System.nanoTime(), NANOSECONDS);
        } catch (InterruptedException e) {
          interrupted = true;
        }
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  static void runGuarded(Runnable task) {
    try {
      task.run();
    } catch (RuntimeException | Error e) {
      LOG.error("A background task failed", e);
    }
  }

  private static ThreadFactory factory(String name) {
    var count = new AtomicInteger();
    return task -> {
      var thread = new Thread(null, task, name + "-" + count.incrementAndGet(), 0, false);
      thread.setDaemon(true);
      thread.setContextClassLoader(DaemonThreads.class.getClassLoader());
      return thread;
    };
  }
}
