package io.spillway.bench.contender;

import java.nio.file.Path;

/**
 * The cache that a workload asks of every contender.
 *
 * @param flashBytes 0 for a cache on the heap alone
 */
public record Shape<V>(
    Class<V> valueType, boolean byValue, long heapEntries, long flashBytes, Path directory) {}
