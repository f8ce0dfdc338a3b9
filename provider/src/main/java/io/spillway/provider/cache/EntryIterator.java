package io.spillway.provider.cache;

import static java.util.Objects.requireNonNull;

import io.spillway.SpillwayEntry;
import io.spillway.tiers.entry.Entry;
import java.time.Instant;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Optional;
import javax.cache.Cache;
import org.jspecify.annotations.Nullable;

/** A cache's lazy, weakly consistent iterator. Passing an entry is a hit and an access. */
final class EntryIterator<K, V> implements Iterator<Cache.Entry<K, V>> {
  private record Passed<K, V>(K key, V value, long deadline) implements SpillwayEntry<K, V> {
    @Override
    public K getKey() {
      return key;
    }

    @Override
    public V getValue() {
      return value;
    }

    @Override
    public Optional<Instant> expiresAt() {
      return deadline == Entry.NEVER
          ? Optional.empty()
          : Optional.of(Instant.ofEpochMilli(deadline));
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

  private final Cache<K, V> cache;
  private final Entries<K, V> entries;
  private final Iterator<Entry> source;
  private @Nullable Entry next;
  private @Nullable V nextValue;
  private @Nullable Object lastKey;

  EntryIterator(Cache<K, V> cache, Entries<K, V> entries) {
    this.cache = cache;
    this.entries = entries;
    this.source = entries.store.iterator();
  }

  @Override
  public boolean hasNext() {
    while (nextValue == null && source.hasNext()) {
      next = source.next();
      nextValue = entries.valueOf(next);
    }
    if (nextValue == null && cache.isClosed()) { // or a walk that was cut short would look whole
      throw new IllegalStateException("Cache '" + cache.getName() + "' is closed");
    }
    return nextValue != null;
  }

  @Override
  public Cache.Entry<K, V> next() {
    long start = entries.counters.start();
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    Entry entry = requireNonNull(next);
    K key = entries.marshaller.loadKey(entry.key());
    var passed = new Passed<K, V>(key, requireNonNull(nextValue), entry.deadline());
    lastKey = entry.key();
    next = null;
    nextValue = null;
    entries.touch(entry);
    entries.counters.recordGet(start, true);
    return passed;
  }

  @Override
  public void remove() {
    if (lastKey == null) {
      throw new IllegalStateException("remove() must follow next()");
    }
    K key = entries.marshaller.loadKey(lastKey);
    lastKey = null;
    cache.remove(key);
  }
}
