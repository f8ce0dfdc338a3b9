package io.spillway.provider.cache;

import io.spillway.provider.codec.Marshaller;
import io.spillway.provider.event.Events;
import io.spillway.provider.management.Counters;
import io.spillway.tiers.LockedKey;
import io.spillway.tiers.Store;
import io.spillway.tiers.entry.Entry;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The operations that change one key. Each makes its copies first, so that a value that cannot be
 * stored changes nothing; then, under the key's lock, decides, calls the writer and changes the
 * entry; and only after unlocking waits for slow listeners.
 */
final class Writes<K, V> {
  private final Entries<K, V> entries;
  private final Store store;
  private final Marshaller<K, V> marshaller;
  private final Counters counters;
  private final Events<K, V> events;
  private final WriteThrough<K, V> writer;

  Writes(Entries<K, V> entries, WriteThrough<K, V> writer) {
    this.entries = entries;
    this.store = entries.store;
    this.marshaller = entries.marshaller;
    this.counters = entries.counters;
    this.events = entries.events;
    this.writer = writer;
  }

  /** Puts a value; with a null {@code timeToLive}, the expiry policy decides. */
  void put(K key, V value, @Nullable Duration timeToLive) {
    long start = counters.start();
    Object storedKey = marshaller.storeKey(key);
    Object stored = marshaller.storeValue(value);
    try (LockedKey locked = store.lock(storedKey)) {
      writer.write(locked, key, value);
      Entry old = entries.replacedBy(locked);
      long deadline =
          timeToLive == null ? entries.deadlineAfter(old) : entries.expiry.fixed(timeToLive);
      entries.put(locked, storedKey, old, stored, deadline, start);
    }
    events.awaitRoom();
  }

  boolean putIfAbsent(K key, V value) {
    long start = counters.start();
    Object storedKey = marshaller.storeKey(key);
    Object stored = marshaller.storeValue(value);
    try (LockedKey locked = store.lock(storedKey)) {
      boolean present = locked.entry() != null;
      counters.recordGet(start, present);
      if (present) {
        return false;
      }
      writer.write(locked, key, value);
      entries.put(locked, storedKey, null, stored, start);
    }
    events.awaitRoom();
    return true;
  }

  /** Writes a value if {@code evenIfAbsent} or the key has one, and returns the one it had. */
  @Nullable V swap(K key, V value, boolean evenIfAbsent) {
    long start = counters.start();
    Object storedKey = marshaller.storeKey(key);
    Object stored = marshaller.storeValue(value);
    V oldValue;
    try (LockedKey locked = store.lock(storedKey)) {
      Entry old = locked.entry();
      oldValue = entries.valueOf(old);
      counters.recordGet(start, oldValue != null);
      if (oldValue != null || evenIfAbsent) {
        writer.write(locked, key, value);
        entries.put(locked, storedKey, oldValue == null ? null : old, stored, start);
      }
    }
    events.awaitRoom();
    return oldValue;
  }

  /** Replaces the key's value if it equals {@code expected}, or, given null, whatever it is. */
  boolean replace(K key, @Nullable V expected, V value) {
    long start = counters.start();
    Object storedKey = marshaller.storeKey(key);
    Object stored = marshaller.storeValue(value);
    try (LockedKey locked = store.lock(storedKey)) {
      Entry old = matching(locked, expected, start);
      if (old == null) {
        return false;
      }
      writer.write(locked, key, value);
      entries.put(locked, storedKey, old, stored, start);
    }
    events.awaitRoom();
    return true;
  }

  boolean remove(K key) {
    long start = counters.start();
    Entry old;
    try (LockedKey locked = store.lock(key)) {
      writer.delete(locked, key);
      old = locked.entry();
      entries.remove(locked, old, start);
    }
    events.awaitRoom();
    return old != null;
  }

  boolean remove(K key, V expected) {
    long start = counters.start();
    try (LockedKey locked = store.lock(key)) {
      Entry old = matching(locked, expected, start);
      if (old == null) {
        return false;
      }
      writer.delete(locked, key);
      entries.remove(locked, old, start);
    }
    events.awaitRoom();
    return true;
  }

  @Nullable V getAndRemove(K key) {
    long start = counters.start();
    V oldValue;
    try (LockedKey locked = store.lock(key)) {
      writer.delete(locked, key);
      Entry old = locked.entry();
      oldValue = entries.valueOf(old);
      counters.recordGet(start, oldValue != null);
      entries.remove(locked, oldValue == null ? null : old, start);
    }
    events.awaitRoom();
    return oldValue;
  }

  /** Returns the entry if it has the expected value. Finding another value is an access. */
  private @Nullable Entry matching(LockedKey locked, @Nullable V expected, long start) {
    Entry entry = locked.entry();
    if (entry == null || expected == null) {
      counters.recordGet(start, entry != null);
      return entry;
    }
    V value = entries.valueOf(entry);
    counters.recordGet(start, value != null);
    if (expected.equals(value)) {
      return entry;
    }
    if (value != null) {
      entries.touch(entry);
    }
    return null;
  }
}
