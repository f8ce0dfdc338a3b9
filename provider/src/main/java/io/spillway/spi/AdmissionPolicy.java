package io.spillway.spi;

/**
 * Decides which entries are written to flash when they leave the heap or the off-heap tier. One
 * that is refused leaves the cache, with the cause {@link LossCause#NOT_ADMITTED}.
 *
 * <p>It runs on the threads that write to flash, several at once, so it must be quick and
 * thread-safe, and must not call the cache. If it throws, the entry is admitted. It is not asked
 * about the entries that a persistent cache saves when it closes.
 *
 * @param <K> the type of keys
 * @param <V> the type of values
 */
@FunctionalInterface
public interface AdmissionPolicy<K, V> {

  /**
   * Returns whether to write the entry.
   *
   * @param wasHit whether it was read or written again while it was on the heap
   */
  boolean admit(K key, V value, boolean wasHit);
}
