package io.spillway.provider.cache;

import static java.util.Objects.requireNonNull;

import io.spillway.tiers.entry.Entry;
import javax.cache.processor.MutableEntry;
import org.jspecify.annotations.Nullable;

/** What an entry processor works on. Nothing reaches the cache until the processor returns. */
final class ProcessedEntry<K, V> implements MutableEntry<K, V> {
  /** The net effect of the calls so far. */
  enum Outcome {
    NONE,
    ACCESSED,
    LOADED,
    SET,
    REMOVED
  }

  private final K key;
  private final Entries<K, V> entries;
  private final Loads<K, V> loads;

  /** The cache's entry, until its value has been read or has ceased to matter. */
  private @Nullable Entry unread;

  private @Nullable V value;
  private boolean mayLoad;

  /** Whether the key may have had a value before this processor, here or behind the cache. */
  private boolean mayPredate;

  private Outcome outcome = Outcome.NONE;

  ProcessedEntry(K key, @Nullable Entry found, Entries<K, V> entries, Loads<K, V> loads) {
    this.key = key;
    this.entries = entries;
    this.loads = loads;
    this.mayPredate = found != null;
    this.unread = found;
    this.mayLoad = loads.isReadThrough();
  }

  Outcome outcome() {
    return outcome;
  }

  @Override
  public K getKey() {
    return key;
  }

  // Reads the value, so that an entry said to exist never turns out to be unreadable.
  @Override
  public boolean exists() {
    if (unread != null) {
      value = entries.valueOf(unread);
      unread = null;
    }
    return value != null;
  }

  @Override
  public @Nullable V getValue() {
    if (exists()) {
      if (outcome == Outcome.NONE) {
        outcome = Outcome.ACCESSED;
      }
    } else if (mayLoad) {
      mayLoad = false;
      value = loads.callLoader(key);
      mayPredate |= value != null;
      outcome = value == null ? Outcome.NONE : Outcome.LOADED;
    }
    return value;
  }

  @Override
  public void setValue(V value) {
    change(requireNonNull(value, "value"), Outcome.SET);
  }

  @Override
  public void remove() {
    // Creating and then removing an entry comes to nothing.
    mayPredate |= outcome != Outcome.SET;
    change(null, mayPredate ? Outcome.REMOVED : Outcome.NONE);
  }

  @Override
  public <T> T unwrap(Class<T> type) {
    return Unwrap.as(type, this);
  }

  private void change(@Nullable V value, Outcome outcome) {
    this.value = value;
    this.outcome = outcome;
    unread = null;
    mayLoad = false;
  }
}
