package io.spillway.device.testing;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;

/**
 * Stops a thread at a known place so that a test can force a race. Waits ignore interrupts, as real
 * I/O does, and fail after 30 seconds, so a broken test does not hang.
 */
public final class PausePoint implements AutoCloseable {
  private static final long TIMEOUT_SECONDS = 30;

  private final CompletableFuture<Void> arrived = new CompletableFuture<>();
  private final CompletableFuture<Void> released = new CompletableFuture<>();

  /** Called by the thread that is to be held. */
  public void arrive() {
    arrived.complete(null);
    await(released, "The pause point was never released");
  }

  public void awaitArrival() {
    await(arrived, "No thread reached the pause point");
  }

  public boolean hasArrived() {
    return arrived.isDone();
  }

  /** Lets the held thread go on. One that has yet to arrive will not stop. */
  public void release() {
    released.complete(null);
  }

  @Override
  public void close() {
    release();
  }

  private static void await(CompletableFuture<Void> event, String complaint) {
    try {
      event.copy().orTimeout(TIMEOUT_SECONDS, TimeUnit.SECONDS).join();
    } catch (CompletionException e) {
      throw new AssertionError(complaint, e);
    }
  }
}
