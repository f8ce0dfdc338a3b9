package io.spillway.tiers;

import io.spillway.tiers.lock.KeyLocks;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The loads that are running, one for each key. A write cancels its key's load under the key's
 * lock, and the leader checks for that under the same lock before it stores its result. So a write
 * never waits for a load, and always wins.
 */
final class Loads {

  /** One run of a loader. */
  static final class Flight extends CompletableFuture<@Nullable Object> {
    private final Thread leader = Thread.currentThread();
  }

  private final ConcurrentHashMap<Object, Flight> flights = new ConcurrentHashMap<>();
  private final KeyLocks locks;

  Loads(KeyLocks locks) {
    this.locks = locks;
  }

  Load begin(Object key) {
    var flight = new Flight();
    for (Flight other; (other = flights.putIfAbsent(key, flight)) != null; ) {
      if (other.leader == Thread.currentThread()) {
        throw new IllegalStateException("A loader asked the cache for the key that it is loading");
      }
      if (!locks.isHeldByCurrentThread(key)) {
        return new Load(this, key, other, /* isLeader= */ false);
      }
      flights.remove(key, other); // its leader needs our lock to finish, so we cannot wait for it
    }
    return new Load(this, key, flight, /* isLeader= */ true);
  }

  boolean isCurrent(Object key, Flight flight) {
    return flights.get(key) == flight;
  }

  void end(Object key, Flight flight) {
    flights.remove(key, flight);
  }

  void cancel(Object key) {
    flights.remove(key);
  }

  void cancelAll() {
    flights.clear();
  }
}
