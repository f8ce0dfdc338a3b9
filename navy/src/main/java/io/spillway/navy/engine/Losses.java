package io.spillway.navy.engine;

import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLongArray;

/** Counts lost entries by cause. */
public final class Losses {
  private final AtomicLongArray counts = new AtomicLongArray(Loss.values().length);

  public void add(Loss cause) {
    add(cause, 1);
  }

  @SuppressWarnings("EnumOrdinal") // never leaves this object
  public void add(Loss cause, long entries) {
    counts.addAndGet(cause.ordinal(), entries);
  }

  @SuppressWarnings("EnumOrdinal")
  public Map<Loss, Long> snapshot() {
    var snapshot = new EnumMap<Loss, Long>(Loss.class);
    for (Loss cause : Loss.values()) {
      snapshot.put(cause, counts.get(cause.ordinal()));
    }
    return Collections.unmodifiableMap(snapshot);
  }
}
