package io.spillway.navy.engine;

import java.nio.ByteBuffer;

/**
 * Lets a namespace's owner take part in the eviction of its items. It runs on one of Navy's
 * threads, perhaps under an engine's lock, so it must not call Navy or wait for its callers.
 */
@FunctionalInterface
public interface RemoveCallback {

  /** Lets every item go. */
  RemoveCallback NONE = Departure::commit;

  /**
   * Commits the departure, or declines by not doing so, which an engine honours unless the
   * departure {@linkplain Departure#isForced is forced}.
   *
   * @return whether an entry was lost: false if the item was only a copy, or was not committed
   */
  boolean onRemove(Departure departure);

  /** Whether two stored keys with one weak hash are equal, as unequal bytes may be. */
  default boolean isSameKey(ByteBuffer one, ByteBuffer other) {
    return one.equals(other);
  }

  /** Whether an item that is leaving the off-heap tier, after so many hits, may go to flash. */
  default boolean admits(Item item, int hits) {
    return true;
  }
}
