package io.spillway.navy;

import io.spillway.navy.engine.Item;
import io.spillway.navy.engine.Key;
import io.spillway.navy.engine.Prefetched;
import io.spillway.navy.scheduler.Job;
import io.spillway.navy.scheduler.JobScheduler;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A driver's asynchronous lookups. Each runs up to its read, holds its key's place but no thread
 * while the device works, and is resumed when the bytes have come. If the device cannot start the
 * read, a reader thread makes it. The device's own thread only passes the job on, since the rest
 * runs the user's code and may have to read again.
 */
final class LookupJobs implements AutoCloseable {
  private static final int MAX_UNFINISHED = 1 << 20;
  private static final int CLOSE_MILLIS = 5_000;

  private final JobScheduler scheduler;
  private final Pairs pairs;
  private final boolean prefetches;
  private final AtomicInteger unfinished = new AtomicInteger();
  private final AtomicInteger atTheDevice = new AtomicInteger();
  private volatile boolean closed;

  LookupJobs(JobScheduler scheduler, Pairs pairs, boolean prefetches) {
    this.scheduler = scheduler;
    this.pairs = pairs;
    this.prefetches = prefetches;
  }

  <T> CompletableFuture<Optional<T>> submit(Key key, Function<Item, T> reader) {
    if (unfinished.incrementAndGet() > MAX_UNFINISHED) {
      unfinished.decrementAndGet();
      return CompletableFuture.failedFuture(
          new RejectedExecutionException(MAX_UNFINISHED + " flash reads are already queued"));
    }
    var job = new Lookup<>(key, reader);
    scheduler.submit(job);
    return job.result;
  }

  /**
   * Makes lookups miss, and waits for the device to pass its jobs on while the scheduler still has
   * threads for them. A job is counted before it looks at the flag, so none slips in afterwards.
   */
  @Override
  public void close() {
    closed = true;
    for (int waited = 0; atTheDevice.get() > 0 && waited < CLOSE_MILLIS; waited++) {
      scheduler.yieldToJobs();
    }
  }

  private final class Lookup<T> extends Job implements Consumer<Prefetched> {
    final CompletableFuture<Optional<T>> result = new CompletableFuture<>();
    private final Key key;
    private final Function<Item, T> reader;

    Lookup(Key key, Function<Item, T> reader) {
      super(Type.READ, key.hash());
      this.key = key;
      this.reader = reader;
    }

    @Override
    public void run() {
      boolean started = false;
      try {
        started = prefetches && prefetch();
      } finally {
        if (!started) {
          scheduler.resumeToRead(this, () -> conclude(Prefetched.NONE));
        }
      }
    }

    private boolean prefetch() {
      boolean started = false;
      atTheDevice.incrementAndGet();
      try {
        started = !closed && pairs.of(key.namespace()).prefetch(key.hash(), this);
        return started;
      } finally {
        if (!started) {
          atTheDevice.decrementAndGet();
        }
      }
    }

    @Override
    public void accept(Prefetched bytes) {
      scheduler.resume(this, () -> conclude(bytes));
      atTheDevice.decrementAndGet();
    }

    private void conclude(Prefetched bytes) {
      try {
        result.complete(Optional.ofNullable(lookUpAndFinish(bytes)));
      } catch (RuntimeException | Error e) {
        result.completeExceptionally(e);
      }
    }

    private @Nullable T lookUpAndFinish(Prefetched bytes) {
      try {
        return closed ? null : pairs.of(key.namespace()).lookup(key, bytes, reader);
      } finally {
        unfinished.decrementAndGet();
        finish();
      }
    }
  }
}
