package io.spillway.navy.bighash;

import io.spillway.navy.engine.Item;
import io.spillway.navy.engine.Key;
import io.spillway.navy.engine.Loss;
import io.spillway.navy.engine.Namespace;
import io.spillway.navy.engine.Namespaces;
import java.util.List;
import java.util.function.BooleanSupplier;

/** Decides what a bucket holds after a change: dead items go first, and then the oldest. */
final class BucketEdit {
  private final List<Item> items;
  private final Namespaces namespaces;
  private final BooleanSupplier eviction;
  private int usedBytes;
  private int added;
  private int addedBytes;

  /**
   * Takes over a bucket's items.
   *
   * @param eviction commits an eviction, and says whether the bucket is still as it was read
   */
  BucketEdit(List<Item> items, Namespaces namespaces, BooleanSupplier eviction) {
    this.items = items;
    this.namespaces = namespaces;
    this.eviction = eviction;
    items.forEach(item -> usedBytes += item.sizeBytes());
  }

  List<Item> items() {
    return items;
  }

  /** Returns whether the key had an item. */
  boolean remove(Key key) {
    int before = items.size();
    for (int i = before - 1; i >= 0; i--) {
      if (items.get(i).hasKey(key)) {
        drop(i);
      }
    }
    return items.size() < before;
  }

  /** Drops the items that have expired, or whose namespace is closed. */
  void dropDead(long nowMillis) {
    for (int i = items.size() - 1; i >= 0; i--) {
      Item item = items.get(i);
      if (item.isExpired(nowMillis) || namespaces.of(item) == null) {
        release(i, Loss.EXPIRED, /* forced= */ false);
      }
    }
  }

  /**
   * Adds an item as the newest. Owners may keep theirs, as long as others can make the room.
   *
   * @return false if the items that this edit has added leave no room for it
   */
  boolean add(Item item, int capacityBytes) {
    int limit = capacityBytes - item.sizeBytes();
    if (addedBytes > limit) {
      return false;
    }
    for (int i = 0; usedBytes > limit && i < items.size() - added; ) {
      i += release(i, Loss.EVICTED, /* forced= */ false) ? 0 : 1;
    }
    while (usedBytes > limit) {
      release(0, Loss.EVICTED, /* forced= */ true);
    }
    items.add(item);
    usedBytes += item.sizeBytes();
    addedBytes += item.sizeBytes();
    added++;
    return true;
  }

  private boolean release(int position, Loss cause, boolean forced) {
    boolean released = namespaces.release(items.get(position), cause, forced, eviction);
    if (released) {
      drop(position);
    }
    return released;
  }

  private void drop(int position) {
    Item item = items.remove(position);
    usedBytes -= item.sizeBytes();
    Namespace owner = namespaces.of(item);
    if (owner != null) {
      owner.small().subtract(item.sizeBytes());
    }
  }
}
