package io.spillway.tiers;

import io.spillway.navy.scheduler.Housekeeper;
import io.spillway.tiers.entry.Entry;
import java.time.InstantSource;
import java.util.Collection;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * One tick for all of a manager's stores, which runs only while some entry has a deadline. Each
 * store that is due gets a thread to itself, so one slow listener delays no other cache.
 */
final class ExpiryTimer {
  private static final long TICK_MILLIS = 200;

  private final Collection<Store> stores;
  private final Housekeeper housekeeper;
  private final InstantSource clock;
  private final AtomicBoolean scheduled = new AtomicBoolean();
  private final Set<Store> running = ConcurrentHashMap.newKeySet();

  ExpiryTimer(Collection<Store> stores, Housekeeper housekeeper, InstantSource clock) {
    this.stores = stores;
    this.housekeeper = housekeeper;
    this.clock = clock;
  }

  /** Call after filing a deadline. A tick clears the flag before it looks, so none is missed. */
  void start() {
    if (!scheduled.get() && scheduled.compareAndSet(false, true)) {
      housekeeper.schedule(this::tick, TICK_MILLIS);
    }
  }

  /** Files the deadlines of what reached flash before anyone watched. */
  void catchUp(Contents contents) {
    Contents.Flash flash = contents.flash;
    if (flash != null && flash.keys().walkCost() > 0) {
      housekeeper.schedule(() -> flash.keys().forEachDeadline(contents::stored), 0);
    }
  }

  private void tick() {
    scheduled.set(false);
    long now = clock.millis();
    for (Store store : stores) {
      long due = Expirer.nextDueMillis(store.contents());
      if (due <= now && running.add(store)) {
        housekeeper.schedule(() -> expire(store), 0);
      }
      if (due != Entry.NEVER) {
        start();
      }
    }
  }

  private void expire(Store store) {
    try {
      Expirer.expireDue(store.contents());
    } finally {
      running.remove(store);
      start();
    }
  }
}
