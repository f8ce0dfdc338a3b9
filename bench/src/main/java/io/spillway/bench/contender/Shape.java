package io.spillway.bench.contender;

import java.nio.file.Path;

/**
 * The cache that a workload asks of every contender.
 *
 * @param offHeapBytes 0 for no off-heap tier
 * @param flashBytes 0 for no flash
 */
public record Shape<V>(
    Class<V> valueType,
    boolean byValue,
    long heapEntries,
    long offHeapBytes,
    long flashBytes,
    Path directory) {

  public Shape(
      Class<V> valueType, boolean byValue, long heapEntries, long flashBytes, Path directory) {
    this(valueType, byValue, heapEntries, 0, flashBytes, directory);
  }
}
