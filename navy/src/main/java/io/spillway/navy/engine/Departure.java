package io.spillway.navy.engine;

import java.util.function.BooleanSupplier;

/**
 * An item that an engine wants to drop. The owner commits it inside its own critical section for
 * the key, so that it knows for sure whether the item was still current when it left.
 */
public final class Departure {
  private final Item item;
  private final Loss cause;
  private final boolean forced;
  private final BooleanSupplier removal;
  private boolean committed;
  private boolean removed;

  Departure(Item item, Loss cause, boolean forced, BooleanSupplier removal) {
    this.item = item;
    this.cause = cause;
    this.forced = forced;
    this.removal = removal;
  }

  public Item item() {
    return item;
  }

  public Loss cause() {
    return cause;
  }

  /** Whether the engine has nowhere to keep the item. */
  public boolean isForced() {
    return forced;
  }

  /** Removes the item, once, and returns false if someone else already had. */
  public boolean commit() {
    removed |= !committed && removal.getAsBoolean();
    committed = true;
    return removed;
  }

  boolean isCommitted() {
    return committed;
  }
}
