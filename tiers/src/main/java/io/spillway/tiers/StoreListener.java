package io.spillway.tiers;

import io.spillway.navy.engine.Loss;
import org.jspecify.annotations.Nullable;

/** Hears of the entries that leave a store unasked. A move between tiers is not one. */
public interface StoreListener {

  /**
   * An entry has expired. This is called once, under the key's lock, on a caller's thread or an
   * expiry thread, so it may run user code.
   */
  void expired(Object key, Object stored);

  /**
   * An entry has left the last tier. This may be called on an I/O thread or under an engine's lock,
   * so it must only enqueue.
   *
   * @param stored null if the value could not be read
   * @param cause {@link Loss#EXPIRED} for an expiry that could not wait for {@link #expired}
   */
  void evicted(Object key, @Nullable Object stored, Loss cause);
}
