package io.spillway.tiers;

import io.spillway.navy.engine.Loss;
import java.util.ArrayList;
import java.util.List;

/** Records what a store reports. */
final class Events implements StoreListener {
  record Event(Object key, Object value, Loss cause) {}

  private final List<Event> events = new ArrayList<>();

  @Override
  public void expired(Object key, Object stored) {
    evicted(key, stored, Loss.EXPIRED);
  }

  @Override
  public synchronized void evicted(Object key, Object stored, Loss cause) {
    events.add(new Event(key, stored, cause));
  }

  /** What was reported since the last call. */
  synchronized List<Event> take() {
    List<Event> taken = List.copyOf(events);
    events.clear();
    return taken;
  }
}
