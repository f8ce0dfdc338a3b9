package io.spillway.provider.cache;

import static java.util.Objects.requireNonNull;

import io.spillway.provider.management.Counters;
import io.spillway.tiers.LockedKey;
import io.spillway.tiers.LockedKeys;
import io.spillway.tiers.Store;
import io.spillway.tiers.entry.Entry;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import javax.cache.event.CacheEntryListenerException;
import javax.cache.event.EventType;
import org.jspecify.annotations.Nullable;

/**
 * The operations that change many keys. Without a writer they lock one key at a time. A writer
 * takes all the keys in one call, so they are all locked, in the store's one order, until the cache
 * agrees with it.
 */
final class BulkWrites<K, V> {
  /** How many keys {@code removeAll()} holds in memory, and gives the writer, at once. */
  private static final int BATCH = 1024;

  private final Entries<K, V> entries;
  private final Store store;
  private final Counters counters;
  private final WriteThrough<K, V> writer;

  BulkWrites(Entries<K, V> entries, WriteThrough<K, V> writer) {
    this.entries = entries;
    this.store = entries.store;
    this.counters = entries.counters;
    this.writer = writer;
  }

  void putAll(Map<? extends K, ? extends V> values) {
    Map<K, V> given = new LinkedHashMap<>(values);
    Map<Object, Object> staged = new LinkedHashMap<>();
    given.forEach(
        (key, value) ->
            staged.put(entries.marshaller.storeKey(key), entries.marshaller.storeValue(value)));
    apply(
        staged.keySet(),
        () -> writer.writeAll(given),
        (locked, key) -> {
          long start = counters.start();
          Object stored = requireNonNull(staged.get(key));
          entries.put(locked, key, entries.replacedBy(locked), stored, start);
        });
  }

  void removeAll(List<K> keys) {
    apply(
        keys,
        () -> writer.deleteAll(keys),
        (locked, key) -> {
          long start = counters.start();
          entries.remove(locked, entries.removedBy(locked), start);
        });
  }

  void removeAll() {
    if (!writer.isOn() && !entries.events.wants(EventType.REMOVED)) {
      long start = counters.start();
      long count = counters.isEnabled() ? store.count() : 0;
      store.clear();
      counters.recordRemovals(start, count);
      return;
    }
    Iterator<Entry> all = store.iterator();
    while (all.hasNext()) {
      List<K> batch = new ArrayList<>();
      while (batch.size() < BATCH && all.hasNext()) {
        batch.add(entries.marshaller.loadKey(all.next().key()));
      }
      removeAll(batch);
    }
  }

  private void apply(
      Collection<?> keys,
      Supplier<WriteThrough.Outcome> callWriter,
      BiConsumer<LockedKey, Object> change) {
    if (keys.isEmpty()) {
      return;
    }
    RuntimeException failure = null;
    if (writer.isOn()) {
      try (LockedKeys locks = store.lockAll(keys)) {
        keys.forEach(key -> locks.get(key).prepareWrite());
        WriteThrough.Outcome outcome = callWriter.get();
        failure = outcome.failure();
        for (Object key : keys) {
          if (!outcome.failedKeys().contains(key)) {
            failure = change(change, locks.get(key), key, failure);
            entries.events.awaitRoom(); // under the locks, or a huge batch would flood listeners
          }
        }
      }
    } else {
      for (Object key : keys) {
        try (LockedKey locked = store.lock(key)) {
          failure = change(change, locked, key, failure);
        }
        entries.events.awaitRoom();
      }
    }
    if (failure != null) {
      throw failure;
    }
  }

  /** A listener that fails on one key must not leave the others with their old values. */
  private static @Nullable RuntimeException change(
      BiConsumer<LockedKey, Object> change,
      LockedKey locked,
      Object key,
      @Nullable RuntimeException earlier) {
    try {
      change.accept(locked, key);
      return earlier;
    } catch (CacheEntryListenerException e) {
      return earlier == null ? e : earlier;
    }
  }
}
