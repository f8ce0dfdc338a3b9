package io.spillway.provider.expiry;

import io.spillway.tiers.entry.Entry;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.LongSupplier;
import javax.cache.expiry.CreatedExpiryPolicy;
import javax.cache.expiry.Duration;
import javax.cache.expiry.EternalExpiryPolicy;
import javax.cache.expiry.ExpiryPolicy;
import javax.cache.expiry.ModifiedExpiryPolicy;
import javax.cache.expiry.TouchedExpiryPolicy;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Computes one cache's deadlines. It knows JCache's own policies, all final classes, so that it can
 * spare reads the clock and writes the old entry when the policy has no use for them.
 *
 * <p>An entry has nothing but its deadline to say that a put fixed it. So where reads move
 * deadlines, the policy's fall on even milliseconds and fixed ones on odd.
 */
public final class Expiry {
  /** Stands for the deadline of an entry that has expired before it could be stored. */
  public static final long STILLBORN = Long.MIN_VALUE;

  private static final Logger LOG = LoggerFactory.getLogger(Expiry.class);

  private final ExpiryPolicy policy;
  private final LongSupplier clock;
  private final boolean eternal;
  private final boolean slides;
  private final boolean tellsCreationFromUpdate;
  private final AtomicBoolean warned = new AtomicBoolean();

  /** Creates the deadlines of {@code policy}, by a clock in milliseconds since the epoch. */
  public Expiry(ExpiryPolicy policy, LongSupplier clock) {
    this.policy = policy;
    this.clock = clock;
    eternal = policy instanceof EternalExpiryPolicy;
    boolean modified = policy instanceof ModifiedExpiryPolicy;
    slides = !(eternal || modified || policy instanceof CreatedExpiryPolicy);
    tellsCreationFromUpdate = !(eternal || modified || policy instanceof TouchedExpiryPolicy);
  }

  /** Returns whether a read can move a deadline. */
  public boolean slides() {
    return slides;
  }

  /** Returns whether a write must know the entry that it replaces. */
  public boolean needsOldEntry() {
    return tellsCreationFromUpdate;
  }

  /** Returns the deadline of a new entry, or {@link #STILLBORN}, as it is if the policy throws. */
  public long onCreation() {
    if (eternal) {
      return Entry.NEVER;
    }
    try {
      Duration duration = policy.getExpiryForCreation();
      if (duration == null) {
        return Entry.NEVER;
      }
      return isZero(duration) ? STILLBORN : after(duration);
    } catch (RuntimeException e) {
      warn(e);
      return STILLBORN;
    }
  }

  /** Returns the deadline of a value that replaces one with the deadline {@code current}. */
  public long onUpdate(long current) {
    if (eternal) {
      return Entry.NEVER;
    }
    try {
      Duration duration = policy.getExpiryForUpdate();
      return duration == null ? current : after(duration);
    } catch (RuntimeException e) {
      warn(e);
      return current;
    }
  }

  /** Returns the deadline that a read gives an entry. Ask only if the policy {@link #slides}. */
  public long onAccess(long current) {
    if (current != Entry.NEVER && (current & 1) == 1) {
      return current;
    }
    try {
      Duration duration = policy.getExpiryForAccess();
      return duration == null ? current : after(duration);
    } catch (RuntimeException e) {
      warn(e);
      return current;
    }
  }

  /** Returns a deadline that reads will not move, or {@link #STILLBORN} for no time at all. */
  public long fixed(java.time.Duration timeToLive) {
    long millis = TimeUnit.MILLISECONDS.convert(timeToLive);
    if (millis == 0) {
      return STILLBORN;
    }
    long deadline = fromNow(millis);
    return slides && deadline != Entry.NEVER ? (deadline - 1) | 1 : deadline;
  }

  private long after(Duration duration) {
    if (duration.isEternal()) {
      return Entry.NEVER;
    }
    long deadline = fromNow(duration.getTimeUnit().toMillis(duration.getDurationAmount()));
    return slides && deadline != Entry.NEVER ? deadline & ~1L : deadline;
  }

  private long fromNow(long millis) {
    long now = clock.getAsLong();
    return millis >= Entry.NEVER - now ? Entry.NEVER : now + millis;
  }

  private static boolean isZero(Duration duration) {
    return !duration.isEternal() && duration.getDurationAmount() == 0;
  }

  private void warn(RuntimeException e) {
    if (!warned.getAndSet(true)) {
      LOG.warn(
          "Expiry policy {} threw. When it does, a new entry is not cached and an existing one"
              + " keeps its deadline. This is logged once.",
          policy.getClass().getName(),
          e);
    }
  }
}
