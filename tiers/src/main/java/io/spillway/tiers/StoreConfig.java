package io.spillway.tiers;

import io.spillway.tiers.codec.KeyCodec;
import io.spillway.tiers.codec.ValueCodec;
import io.spillway.tiers.heap.HeapLimit;
import io.spillway.tiers.nvm.ItemAdmission;
import io.spillway.tiers.nvm.Persisted;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link Store} is made with.
 *
 * @param pair the engine pair that it spills to, or null if it has no flash
 * @param offHeap whether it uses the off-heap tier, if there is one
 * @param persisted what keeps its entries across runs, and is its codecs' dictionary log
 */
public record StoreConfig(
    String name,
    HeapLimit heap,
    @Nullable String pair,
    boolean offHeap,
    KeyCodec keys,
    ValueCodec values,
    ItemAdmission admission,
    @Nullable Persisted persisted) {

  /** A store that spills every entry, and whose entries end with it. */
  public StoreConfig(
      String name, HeapLimit heap, @Nullable String pair, KeyCodec keys, ValueCodec values) {
    this(name, heap, pair, true, keys, values, ItemAdmission.ALL, null);
  }
}
