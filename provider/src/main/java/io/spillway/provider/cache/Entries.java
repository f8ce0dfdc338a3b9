package io.spillway.provider.cache;

import io.spillway.provider.codec.Marshaller;
import io.spillway.provider.event.Events;
import io.spillway.provider.expiry.Expiry;
import io.spillway.provider.management.Counters;
import io.spillway.tiers.LockedKey;
import io.spillway.tiers.Store;
import io.spillway.tiers.entry.Entry;
import javax.cache.event.EventType;
import org.jspecify.annotations.Nullable;

/**
 * The steps that all operations share: reading an entry's value, and changing an entry with the
 * deadline, statistics and event that go with the change.
 */
final class Entries<K, V> {
  final Store store;
  final Marshaller<K, V> marshaller;
  final Expiry expiry;
  final Events<K, V> events;
  final Counters counters;

  Entries(
      Store store,
      Marshaller<K, V> marshaller,
      Expiry expiry,
      Events<K, V> events,
      Counters counters) {
    this.store = store;
    this.marshaller = marshaller;
    this.expiry = expiry;
    this.events = events;
    this.counters = counters;
  }

  /** Returns the value for user code. An entry that cannot be read is dropped, and is a miss. */
  @Nullable V valueOf(@Nullable Entry entry) {
    return entry == null ? null : orDiscard(marshaller.loadValue(entry.value()), entry);
  }

  /** Like {@link #valueOf}, for an entry's last use, which counts as an access for expiry. */
  @Nullable V access(@Nullable Entry entry) {
    if (entry == null) {
      return null;
    }
    V value = orDiscard(marshaller.takeValue(entry), entry);
    if (value != null) {
      touch(entry);
    }
    return value;
  }

  private @Nullable V orDiscard(@Nullable V value, Entry entry) {
    if (value == null) {
      store.discard(entry);
    }
    return value;
  }

  void touch(Entry entry) {
    if (expiry.slides()) {
      long current = entry.deadline();
      long deadline = expiry.onAccess(current);
      if (deadline != current) {
        store.touch(entry, deadline);
      }
    }
  }

  // Finding the old entry may cost a flash read, so a blind write asks only if something cares. An
  // expiry listener does: finding an entry that has just expired is what reports it.

  /** Returns the entry that a put replaces, or null if there is none or nothing cares. */
  @Nullable Entry replacedBy(LockedKey put) {
    boolean needed =
        expiry.needsOldEntry()
            || events.wants(EventType.CREATED)
            || events.wants(EventType.UPDATED)
            || events.wants(EventType.EXPIRED);
    return needed ? put.entry() : null;
  }

  /** The same for a removal that returns nothing. */
  @Nullable Entry removedBy(LockedKey removal) {
    boolean needed =
        counters.isEnabled() || events.wants(EventType.REMOVED) || events.wants(EventType.EXPIRED);
    return needed ? removal.entry() : null;
  }

  long deadlineAfter(@Nullable Entry old) {
    return old == null ? expiry.onCreation() : expiry.onUpdate(old.deadline());
  }

  /** Writes a caller's value, with the deadline that the policy gives it. */
  void put(LockedKey locked, Object key, @Nullable Entry old, Object stored, long start) {
    put(locked, key, old, stored, deadlineAfter(old), start);
  }

  void put(
      LockedKey locked, Object key, @Nullable Entry old, Object stored, long deadline, long start) {
    if (deadline == Expiry.STILLBORN && old == null) {
      locked.remove(); // there may be an entry that nobody asked about
      return;
    }
    Object oldStored = old == null ? null : old.value();
    locked.put(key, stored, deadline == Expiry.STILLBORN ? store.now() : deadline);
    counters.recordPut(start);
    events.publish(old == null ? EventType.CREATED : EventType.UPDATED, key, stored, oldStored);
  }

  /** Writes a loaded value, which JCache does not count as a put. */
  void putLoaded(LockedKey locked, Object key, @Nullable Entry old, Object stored) {
    put(locked, key, old, stored, Counters.UNCOUNTED);
  }

  /** Removes the key even if {@code old} is null, which is what defeats a load in flight. */
  void remove(LockedKey locked, @Nullable Entry old, long start) {
    if (old == null) {
      locked.remove();
      return;
    }
    Object key = old.key();
    Object oldStored = old.value();
    locked.remove();
    counters.recordRemovals(start, 1);
    events.publish(EventType.REMOVED, key, null, oldStored);
  }
}
