package io.spillway.provider.cache;

import javax.cache.Cache;
import javax.cache.integration.CacheWriter;

/** A key and its value, as a {@link CacheWriter} sees them. */
final class CacheEntry<K, V> implements Cache.Entry<K, V> {
  private final K key;
  private final V value;

  CacheEntry(K key, V value) {
    this.key = key;
    this.value = value;
  }

  @Override
  public K getKey() {
    return key;
  }

  @Override
  public V getValue() {
    return value;
  }

  @Override
  public <T> T unwrap(Class<T> type) {
    return Unwrap.as(type, this);
  }

  @Override
  public String toString() {
    return key + "=" + value;
  }
}
