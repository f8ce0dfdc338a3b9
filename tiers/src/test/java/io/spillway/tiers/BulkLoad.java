package io.spillway.tiers;

import io.spillway.tiers.entry.Entry;
import io.spillway.tiers.heap.HeapTier;

/** Makes a store believe that it is being loaded in bulk, with no trace on its lower tiers. */
final class BulkLoad {
  private static final int UNUSED_PUTS = 2048;

  private BulkLoad() {}

  /** The store's heap is empty, and stays so. */
  static void feign(Store store) {
    HeapTier heap = store.contents().heap;
    for (int i = 0; i < UNUSED_PUTS; i++) {
      heap.add(i, i, Entry.NEVER, /* clean= */ false);
      heap.remove(heap.victim(/* forBudget= */ true));
    }
  }
}
