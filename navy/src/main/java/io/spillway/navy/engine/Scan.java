package io.spillway.navy.engine;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * A walk over a namespace's items, a slice of the hashes at a time. However an item moves, it stays
 * in its slice; so one that is there throughout is given in exactly one batch. A scan holds no
 * resource between calls.
 */
public final class Scan {
  private static final int ITEMS_PER_SLICE = 32;

  private final BiConsumer<Slice, Consumer<Item>> source;
  private final int namespace;
  private final long sliceMask;
  private long next;
  private boolean ended;

  /**
   * Starts a walk.
   *
   * @param items how many the source holds, those of other namespaces included
   * @param source shows the items of a slice, and perhaps others, and some perhaps twice
   */
  public Scan(Namespace namespace, long items, BiConsumer<Slice, Consumer<Item>> source) {
    this.source = source;
    this.namespace = namespace.id();
    sliceMask =
        -1L >>> Math.min(32, Long.SIZE - Long.numberOfLeadingZeros(items / ITEMS_PER_SLICE));
    ended = namespace.isUntouched();
  }

  /**
   * Returns the next few items, or none at the end. They come without their values, which could be
   * out of date by the time they are used: look a key up for that.
   */
  public List<Item> next() {
    Set<Item> items = new LinkedHashSet<>();
    while (items.isEmpty() && !ended) {
      var slice = new Slice(next, next | sliceMask);
      source.accept(
          slice,
          item -> {
            if (item.namespace() == namespace && slice.contains(item.hash())) {
              items.add(item.withoutValue());
            }
          });
      next = slice.last() + 1;
      ended = next == 0;
    }
    return new ArrayList<>(items);
  }
}
