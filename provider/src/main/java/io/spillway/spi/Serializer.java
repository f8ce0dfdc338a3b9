package io.spillway.spi;

import java.io.IOException;

/**
 * Turns values into bytes and back, for flash and for the copies that store-by-value makes. Keys
 * never pass through it, and neither do strings, boxed primitives, UUIDs and byte arrays that are
 * whole values.
 *
 * <p>One instance serves a cache, from many threads at once. If it is {@link AutoCloseable}, it is
 * closed with the cache.
 */
public interface Serializer {
  /**
   * Returns the bytes of {@code value}.
   *
   * @throws IOException if it cannot. By value, the put then fails; by reference, the entry is lost
   *     when it leaves the heap
   */
  byte[] serialize(Object value) throws IOException;

  /**
   * Returns a new value from bytes that {@link #serialize} returned. Any exception makes the read a
   * miss.
   *
   * @param loader the cache manager's class loader, from which classes must come
   */
  Object deserialize(byte[] bytes, ClassLoader loader) throws IOException, ClassNotFoundException;
}
