package io.spillway.tiers;

import io.spillway.navy.engine.Loss;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Counts the entries that leave a store unasked, and tells its listener what it watches for. */
final class Reports {
  private static final Logger LOG = LoggerFactory.getLogger(Reports.class);

  private final StoreListener listener;
  private final LongAdder evictions = new LongAdder();

  volatile boolean watchesExpiry;
  volatile boolean watchesEvictions;

  Reports(StoreListener listener) {
    this.listener = listener;
  }

  long evictions() {
    return evictions.sum();
  }

  /** The call that happened to notice an expiry is not to blame for a listener's failure. */
  void expired(Object key, Object stored) {
    try {
      if (watchesExpiry) {
        listener.expired(key, stored);
      } else if (watchesEvictions) {
        listener.evicted(key, stored, Loss.EXPIRED);
      }
    } catch (RuntimeException e) {
      LOG.warn("An expiry listener failed", e);
    }
  }

  void lost(Object key, @Nullable Object stored, Loss cause) {
    if (cause != Loss.EXPIRED) {
      evictions.increment();
    }
    if (watchesEvictions || (watchesExpiry && cause == Loss.EXPIRED)) {
      listener.evicted(key, stored, cause);
    }
  }
}
