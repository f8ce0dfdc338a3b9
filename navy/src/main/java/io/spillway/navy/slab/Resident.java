package io.spillway.navy.slab;

import io.spillway.navy.engine.Item;

/** An item of a {@link SlabCache}, in the hands of whoever decides what becomes of it. */
public interface Resident {

  /** Valid only during the call that was given this. */
  Item item();

  /** Whether it is still in the cache. Like {@link #item}, only during the call. */
  boolean isPresent();

  /** Spends one of its hits, or returns false if it has none left. */
  boolean cool();

  /** Whether it has had a hit, here or above, however long ago. */
  boolean wasHit();

  /** Says that no lower tier has it any more, or returns false if it is too late for that. */
  boolean becomeOriginal();

  /**
   * Removes it and returns true only if it is a copy. This and {@link #becomeOriginal} cannot both
   * succeed.
   */
  boolean removeIfCopy();

  /** Removes it, or returns false if someone else already had. */
  boolean remove();
}
