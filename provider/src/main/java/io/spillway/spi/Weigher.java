package io.spillway.spi;

/**
 * Says how many bytes an entry counts for in a heap tier that is bounded in bytes. The tier spends
 * about 100 bytes of its own on each entry, which count only if the weigher includes them.
 *
 * @param <K> the type of keys
 * @param <V> the type of values
 */
@FunctionalInterface
public interface Weigher<K, V> {
  /**
   * Called when an entry is written or comes back from flash; must not use the cache. A by-value
   * cache passes copies, which costs a read of the value. If this throws or returns a negative
   * number, Spillway warns once and uses its own estimate.
   */
  long weigh(K key, V value);
}
