package io.spillway.navy.engine;

import java.util.List;

/**
 * A walk over items in the order of their hashes. No engine moves an item in that order, so one
 * that is there throughout is given exactly once. A scan holds no resource between calls.
 */
@FunctionalInterface
public interface Scan {

  /**
   * Returns the next few items, or none at the end. They come without their values, which could be
   * out of date by the time they are used: look a key up for that.
   */
  List<Item> next();

  /** This scan, and then the other. */
  default Scan then(Scan other) {
    return () -> {
      List<Item> items = next();
      return items.isEmpty() ? other.next() : items;
    };
  }
}
