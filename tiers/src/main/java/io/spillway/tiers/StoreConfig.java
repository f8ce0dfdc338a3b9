package io.spillway.tiers;

import io.spillway.tiers.codec.KeyCodec;
import io.spillway.tiers.codec.ValueCodec;
import io.spillway.tiers.heap.HeapLimit;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link Store} is made with.
 *
 * @param pair the engine pair that it spills to, or null if it lives on the heap alone
 */
public record StoreConfig(
    String name, HeapLimit heap, @Nullable String pair, KeyCodec keys, ValueCodec values) {}
