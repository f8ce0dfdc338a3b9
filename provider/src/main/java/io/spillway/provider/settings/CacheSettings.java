package io.spillway.provider.settings;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * What the settings say about one cache. Null means that they say nothing, except for the pair.
 *
 * @param heapEntries the heap tier's bound in entries; never set together with {@code heapBytes}
 * @param heapBytes the heap tier's bound in bytes
 * @param pair an engine pair that exists, or null for no flash
 * @param ttl time to live; never set together with {@code tti}
 * @param tti time to idle
 * @param pinned if true, the cache has no bound, no pair and no expiry
 * @param storeByValue whether keys and values are copied
 * @param statistics whether JCache's statistics are on
 * @param management whether JCache's configuration MXBean is registered
 * @param serializer {@code java}, {@code fory}, or a class that the manager's loader can find
 * @param admission {@code all}, {@code reject-first}, or such a class
 * @param offHeap whether it uses the off-heap tier, if there is one and the cache is not pinned
 */
public record CacheSettings(
    @Nullable Long heapEntries,
    @Nullable Long heapBytes,
    @Nullable String pair,
    @Nullable Duration ttl,
    @Nullable Duration tti,
    boolean pinned,
    @Nullable Boolean storeByValue,
    @Nullable Boolean statistics,
    @Nullable Boolean management,
    String serializer,
    String admission,
    boolean offHeap) {}
