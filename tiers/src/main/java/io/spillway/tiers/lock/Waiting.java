package io.spillway.tiers.lock;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/**
 * Waits on a user's thread. On a worker of the common pool, {@link CompletableFuture#join} would
 * run other tasks meanwhile, which would then pass for the holder of this thread's key locks; and
 * it would throw once the pool can grow no further.
 */
public final class Waiting implements ForkJoinPool.ManagedBlocker {
  private final CountDownLatch done = new CountDownLatch(1);
  private boolean interrupted;

  private Waiting() {}

  /** Like {@link CompletableFuture#join}, but the thread does nothing else. */
  public static <T extends @Nullable Object> T join(CompletableFuture<T> future) {
    if (!future.isDone()) {
      var waiting = new Waiting();
      var unused = future.whenComplete((result, failure) -> waiting.done.countDown());
      waiting.await();
    }
    return future.join();
  }

  @Override
  public boolean isReleasable() {
    return done.getCount() == 0;
  }

  @Override
  public boolean block() {
    while (!isReleasable()) {
      try {
        done.await();
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    return true;
  }

  private void await() {
    try {
      ForkJoinPool.managedBlock(this); // a pool then has a thread for what is being waited for
    } catch (RejectedExecutionException | InterruptedException noSpareThread) {
      block();
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
