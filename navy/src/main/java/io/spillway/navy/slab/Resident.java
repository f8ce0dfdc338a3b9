package io.spillway.navy.slab;

import io.spillway.navy.engine.Item;

/** An item of a {@link SlabCache}, in the hands of whoever decides what becomes of it. */
public interface Resident {

  /** Valid only during the call that was given this. */
  Item item();

  /** Whether it is still in the cache. */
  boolean isPresent();

  /** Whether a lower tier has it too. */
  boolean isCopy();

  /** Spends one of its hits, or returns false if it has none left. */
  boolean cool();

  /** Says that no lower tier has it any more. */
  void becomeOriginal();

  /** Removes it, or returns false if someone else already had. */
  boolean remove();
}
