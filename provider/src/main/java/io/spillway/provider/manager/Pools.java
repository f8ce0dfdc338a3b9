package io.spillway.provider.manager;

import io.spillway.provider.event.EventThread;
import java.util.Arrays;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;

/** A manager's threads for user code: daemons, started when there is work and gone when idle. */
final class Pools implements AutoCloseable {
  private static final long IDLE_SECONDS = 10;
  private static final int WORKERS = Math.max(16, 2 * Runtime.getRuntime().availableProcessors());
  private static final int QUEUED_TASKS = 1 << 16;

  /** Runs loaders, which block, so there are more threads than cores. Rejects when full. */
  final ThreadPoolExecutor workers;

  /** Has at most one thread for each listener, so that no listener can hold up another. */
  final ThreadPoolExecutor events;

  private final Relay[] relays =
      new Relay[Math.max(1, Runtime.getRuntime().availableProcessors() / 2)];

  Pools(ClassLoader loader) {
    workers =
        new ThreadPoolExecutor(
            WORKERS,
            WORKERS,
            IDLE_SECONDS,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(QUEUED_TASKS),
            factory("worker", loader, (task, name) -> new Thread(null, task, name, 0, false)));
    workers.allowCoreThreadTimeOut(true);
    Arrays.setAll(relays, i -> new Relay(workers));
    events =
        new ThreadPoolExecutor(
            0,
            Integer.MAX_VALUE,
            IDLE_SECONDS,
            TimeUnit.SECONDS,
            new SynchronousQueue<>(),
            factory("events", loader, EventThread::new));
  }

  /** Runs a task on the workers that is most likely short, and one of many from this thread. */
  void complete(Runnable task) {
    relays[(int) (Thread.currentThread().getId() % relays.length)].execute(task);
  }

  /** Lets what has been accepted finish, without waiting for it: the caller may be a listener. */
  @Override
  public void close() {
    workers.shutdown();
    events.shutdown();
  }

  private static ThreadFactory factory(
      String role, ClassLoader loader, BiFunction<Runnable, String, Thread> threads) {
    AtomicInteger count = new AtomicInteger();
    return task -> {
      Thread thread = threads.apply(task, "spillway-" + role + "-" + count.incrementAndGet());
      thread.setDaemon(true);
      thread.setContextClassLoader(loader);
      return thread;
    };
  }
}
