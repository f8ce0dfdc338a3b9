package io.spillway.provider.cache;

import static java.util.Objects.requireNonNull;

import io.spillway.tiers.LockedKey;
import io.spillway.tiers.Store;
import io.spillway.tiers.entry.Entry;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.cache.CacheException;
import javax.cache.processor.EntryProcessor;
import javax.cache.processor.EntryProcessorException;
import javax.cache.processor.EntryProcessorResult;
import org.jspecify.annotations.Nullable;

/** Runs entry processors, each under its key's lock, and applies what they leave behind. */
final class Processing<K, V> {
  private final Entries<K, V> entries;
  private final Store store;
  private final Loads<K, V> loads;
  private final WriteThrough<K, V> writer;

  Processing(Entries<K, V> entries, Loads<K, V> loads, WriteThrough<K, V> writer) {
    this.entries = entries;
    this.store = entries.store;
    this.loads = loads;
    this.writer = writer;
  }

  <T> @Nullable T invoke(K key, EntryProcessor<K, V, T> processor, Object[] arguments) {
    long start = entries.counters.start();
    if (entries.counters.isEnabled()) {
      store.get(key); // only a get credits a tier with the hit, and Spring's sync=true reads here
    }
    T result;
    try (LockedKey locked = store.lock(key)) {
      Entry found = locked.entry();
      entries.counters.recordGet(start, found != null);
      var entry = new ProcessedEntry<>(key, found, entries, loads);
      try {
        result = processor.process(entry, arguments);
      } catch (EntryProcessorException e) {
        throw e; // Spring unwraps exactly one level
      } catch (Exception e) {
        throw new EntryProcessorException(e);
      }
      apply(locked, entry, found, start);
    }
    entries.events.awaitRoom();
    return result;
  }

  <T> Map<K, EntryProcessorResult<T>> invokeAll(
      List<K> keys, EntryProcessor<K, V, T> processor, Object[] arguments) {
    Map<K, EntryProcessorResult<T>> results = new LinkedHashMap<>();
    for (K key : keys) {
      try {
        T result = invoke(key, processor, arguments);
        if (result != null) {
          results.put(key, () -> result);
        }
      } catch (CacheException | ClassCastException e) {
        results.put(
            key,
            () -> {
              throw e instanceof EntryProcessorException ? e : new EntryProcessorException(e);
            });
      }
    }
    return results;
  }

  private void apply(
      LockedKey locked, ProcessedEntry<K, V> entry, @Nullable Entry found, long start) {
    switch (entry.outcome()) {
      case NONE -> {}
      case ACCESSED -> entries.touch(requireNonNull(found));
      case LOADED, SET -> write(locked, entry, start);
      case REMOVED -> {
        writer.delete(locked, entry.getKey());
        entries.remove(locked, locked.entry(), start);
      }
    }
  }

  // The key is copied only now, so that a hit never pays for it.
  private void write(LockedKey locked, ProcessedEntry<K, V> entry, long start) {
    V value = requireNonNull(entry.getValue());
    Object storedKey = entries.marshaller.storeKey(entry.getKey());
    Object stored = entries.marshaller.storeValue(value);
    if (entry.outcome() == ProcessedEntry.Outcome.LOADED) {
      entries.putLoaded(locked, storedKey, entries.replacedBy(locked), stored);
    } else {
      writer.write(locked, entry.getKey(), value);
      entries.put(locked, storedKey, entries.replacedBy(locked), stored, start);
    }
  }
}
