package io.spillway.tiers;

import io.spillway.tiers.lock.Waiting;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/** A thread's part in loading one key: it either leads the load, or waits for the leader. */
public final class Load implements AutoCloseable {

  /** Keeps a leader's failure apart from the wrappers that a future would put around it. */
  private record Failure(Throwable cause) {}

  private final Loads loads;
  private final Object key;
  private final Loads.Flight flight;
  private final boolean isLeader;

  Load(Loads loads, Object key, Loads.Flight flight, boolean isLeader) {
    this.loads = loads;
    this.key = key;
    this.flight = flight;
    this.isLeader = isLeader;
  }

  /** A leader looks in the store once more before it loads, since a load may just have ended. */
  public boolean isLeader() {
    return isLeader;
  }

  /** Waits for the leader's result, or throws what the leader's load threw. */
  public @Nullable Object await() {
    Object result = Waiting.join(flight);
    if (!(result instanceof Failure failure)) {
      return result;
    }
    if (failure.cause instanceof Error error) {
      throw error;
    }
    throw failure.cause instanceof RuntimeException e ? e : new CompletionException(failure.cause);
  }

  /** Whether the result may be stored, as nothing was written since. Ask under the key's lock. */
  public boolean isCurrent() {
    return loads.isCurrent(key, flight);
  }

  public void complete(@Nullable Object result) {
    if (isLeader) {
      loads.end(key, flight);
      flight.complete(result);
    }
  }

  public void fail(Throwable cause) {
    complete(new Failure(cause));
  }

  /** Gives the waiters a miss, if the leader has not given them anything. */
  @Override
  public void close() {
    if (!flight.isDone()) {
      complete(null);
    }
  }
}
