package io.spillway.tiers.entry;

import io.spillway.navy.engine.Item;

/**
 * A key and its value. An entry on the heap is a live view, so read its value once, and before
 * writing to its key.
 */
public interface Entry {

  /** The deadline of an entry that does not expire. */
  long NEVER = Item.NEVER;

  /** The store's own key object. */
  Object key();

  /** The value in its stored form. */
  Object value();

  /** The epoch millisecond from which the entry is expired. */
  long deadline();

  /** Whether the value was made for this one read, so that its reader need not copy it. */
  default boolean isPrivate() {
    return false;
  }

  /** Whether it was last read from the off-heap tier, or was on its way there. */
  default boolean isFromOffHeap() {
    return false;
  }
}
