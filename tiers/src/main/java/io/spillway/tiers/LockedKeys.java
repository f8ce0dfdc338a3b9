package io.spillway.tiers;

import java.util.HashMap;
import java.util.Map;

/** Several keys that this thread alone may change, until it closes this. */
public final class LockedKeys implements AutoCloseable {
  private final Map<Object, LockedKey> keys = new HashMap<>();

  LockedKeys() {}

  /** One of the keys, which is not to be closed by itself. */
  public LockedKey get(Object key) {
    LockedKey locked = keys.get(key);
    if (locked == null) {
      throw new IllegalArgumentException("The key is not among those that were locked");
    }
    return locked;
  }

  @Override
  public void close() {
    keys.values().forEach(LockedKey::unlock);
    keys.values().forEach(LockedKey::settle);
  }

  void add(Object key, LockedKey locked) {
    keys.put(key, locked);
  }
}
