package io.spillway.bench.contender;

import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Not a cache, but the limit that a heap tier can approach. */
final class MapSubject<V> implements Subject<V> {
  private final ConcurrentHashMap<Long, V> map = new ConcurrentHashMap<>();

  @Override
  public @Nullable V get(Long key) {
    return map.get(key);
  }

  @Override
  public void put(Long key, V value) {
    map.put(key, value);
  }

  @Override
  public void close() {
    map.clear();
  }
}
