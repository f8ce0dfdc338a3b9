package io.spillway.tiers.nvm;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.spillway.navy.Driver;
import io.spillway.navy.engine.Item;
import io.spillway.navy.engine.Loss;
import io.spillway.tiers.codec.KeyCodec;
import io.spillway.tiers.entry.Entry;
import io.spillway.tiers.lock.KeyLock;
import io.spillway.tiers.lock.Waiting;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Finds the entries that were not in the tier above, with no lock.
 *
 * <pre>
 * Reader: R1 register a context, R2 read the engines, R3 look above again,
 *         R4 try the key's lock and fill if the context is still registered, R5 unregister.
 * Writer, under the key's lock: W1 install above, W2 kill below, W3 void the context.
 * </pre>
 *
 * R1 fails while any write of the key is queued, so the engines hold nothing older than a write
 * that had returned by then. A write that returns later has voided the context, so R4 never puts an
 * old value on top of it, and nobody joins the read afterwards. If W2 comes before R2, then either
 * R3 finds the new value, or it has left again, which takes the key's lock and so comes after W3; a
 * miss with a void context is therefore tried again, and a reader sees no gap in an overwrite.
 */
public final class Lookups {

  /** What to do with an entry that is found in an engine. */
  public enum Fill {
    /** Leave it there. */
    NO,
    /** Leave it there, but count a hit; unless that would keep it from the off-heap tier. */
    NOT_WORTH_IT,
    /** Bring it up, unless someone holds its key's lock. */
    IF_UNLOCKED,
    /** Bring it up. The caller holds the key's lock. */
    LOCKED
  }

  // Outcomes that are not entries.
  private static final Entry MISS = outcome("miss");
  private static final Entry RETRY = outcome("retry");
  private static final Entry UNREADABLE = outcome("unreadable");

  private final NvmCache cache;
  private final Driver driver;
  private final InFlightTable inFlight;
  private final ItemCodec items;
  private final UpperTier upper;

  public Lookups(NvmCache cache) {
    this.cache = cache;
    driver = cache.driver();
    inFlight = cache.inFlight();
    items = cache.items();
    upper = cache.upper();
  }

  /** Returns the key's entry, expired or not, reading on the caller's thread. */
  public @Nullable Entry find(Object key, Fill fill) {
    FlashKey flashKey =
        items.key(key, cache.namespace(), /* isWrite= */ false, fill == Fill.NO ? 0 : 1);
    Entry outcome = fill == Fill.NOT_WORTH_IT ? glance(flashKey) : RETRY;
    while (outcome == RETRY) {
      var context = new GetContext(/* queued= */ false);
      InFlight other = inFlight.begin(flashKey, context);
      if (other == null) {
        outcome = lead(flashKey, context, fill);
      } else if (!(other instanceof GetContext shared)) {
        outcome = behindWrite(flashKey, other);
      } else if (shared.isQueued()) {
        outcome = confirm(flashKey, shared, read(flashKey));
      } else {
        outcome = Waiting.join(shared);
      }
      outcome = outcome == RETRY ? requireNonNullElse(upper.resident(key), RETRY) : outcome;
    }
    return outcome == MISS ? null : outcome;
  }

  /** Like {@link #find}, on a reader thread if there is anything to read. */
  public CompletableFuture<Optional<Entry>> findAsync(Object key, Fill fill) {
    return findAsync(
            items.key(key, cache.namespace(), /* isWrite= */ false, /* hits= */ 1).detached(), fill)
        .thenApply(outcome -> outcome == MISS ? Optional.empty() : Optional.of(outcome));
  }

  private CompletableFuture<Entry> findAsync(FlashKey key, Fill fill) {
    var context = new GetContext(/* queued= */ true);
    InFlight other = inFlight.begin(key, context);
    CompletableFuture<Entry> attempt;
    if (other == null) {
      attempt = leadAsync(key, context, fill);
    } else if (other instanceof GetContext shared) {
      attempt = shared;
    } else {
      attempt = completedFuture(behindWrite(key, other));
    }
    return attempt.thenCompose(
        outcome -> {
          Entry entry = outcome == RETRY ? upper.resident(key.object()) : outcome;
          return entry == null ? findAsync(key, fill) : completedFuture(entry);
        });
  }

  /**
   * R2 and R3 alone, which is enough for a hit that is not to be filled: what R1 proves is that no
   * write was queued, and looking proves that too. Anything else takes the whole way.
   */
  private Entry glance(FlashKey key) {
    if (inFlight.get(key) != null) {
      return RETRY;
    }
    Entry found = key.namespace().usesOffHeap() ? readOffHeap(key) : read(key);
    if (found == null || found == MISS || found == UNREADABLE) {
      return RETRY;
    }
    Entry above = upper.resident(key.object());
    return above != null ? above : FlashEntry.privateTwinOf(found);
  }

  private Entry lead(FlashKey key, GetContext context, Fill fill) {
    Entry outcome = RETRY;
    try {
      outcome = conclude(key, context, read(key), fill);
      return outcome;
    } finally {
      end(key, context, outcome);
    }
  }

  private CompletableFuture<Entry> leadAsync(FlashKey key, GetContext context, Fill fill) {
    CompletableFuture<Optional<Entry>> read = readAsync(key);
    return read.thenApply(found -> conclude(key, context, found.orElse(MISS), fill))
        .whenComplete((outcome, failure) -> end(key, context, failure == null ? outcome : RETRY));
  }

  private CompletableFuture<Optional<Entry>> readAsync(FlashKey key) {
    try {
      Entry offHeap = readOffHeap(key);
      return offHeap == null && driver.couldExist(key)
          ? driver.lookupAsync(key, item -> decode(key, item, false))
          : completedFuture(Optional.ofNullable(offHeap));
    } catch (RuntimeException | Error e) {
      return CompletableFuture.failedFuture(e); // so that the context still ends
    }
  }

  /** R5. Those who joined share only what the engines said, and look above for themselves. */
  private void end(FlashKey key, GetContext context, Entry outcome) {
    boolean isCurrent = inFlight.finish(key, context);
    context.complete(isCurrent && outcome instanceof FlashEntry ? outcome : RETRY);
  }

  /** R2. */
  private Entry read(FlashKey key) {
    Entry offHeap = readOffHeap(key);
    return offHeap != null
        ? offHeap
        : requireNonNullElse(driver.lookup(key, item -> decode(key, item, false)), MISS);
  }

  private @Nullable Entry readOffHeap(FlashKey key) {
    return key.namespace().usesOffHeap()
        ? driver.lookupOffHeap(key, item -> decode(key, item, true))
        : null;
  }

  /** R3, and the check that makes a miss final. */
  private Entry confirm(FlashKey key, GetContext context, Entry found) {
    Entry above = upper.resident(key.object());
    if (above != null) {
      return above;
    }
    if (found != MISS && found != UNREADABLE) {
      return found;
    }
    return inFlight.get(key) == context ? MISS : RETRY;
  }

  /** R3 and R4. An item that cannot be decoded is killed instead of filled. */
  private Entry conclude(FlashKey key, GetContext context, Entry found, Fill fill) {
    Entry outcome = confirm(key, context, found);
    boolean fills = found != MISS && outcome == found && isWanted(key, found, fill);
    if (!fills && found != UNREADABLE) {
      return outcome;
    }
    KeyLock lock = fill == Fill.LOCKED ? null : cache.locks().tryLock(key.object());
    try {
      boolean isLocked = fill == Fill.LOCKED || lock != null;
      if (!isLocked || inFlight.get(key) != context) {
        return outcome;
      } else if (fills) {
        return requireNonNullElse(upper.fill(found), found);
      } else if (outcome == MISS) {
        cache.kill(key.object());
        cache.countLoss(Loss.UNREADABLE);
        upper.lost(key.object(), null, Loss.UNREADABLE);
      }
      return outcome;
    } finally {
      if (lock != null) {
        lock.unlock();
      }
    }
  }

  private static boolean isWanted(FlashKey key, Entry found, Fill fill) {
    return fill == Fill.NOT_WORTH_IT
        ? key.namespace().usesOffHeap() && !found.isFromOffHeap()
        : fill != Fill.NO;
  }

  /** A tombstone means a miss only if it was there both before and after a miss above. */
  private Entry behindWrite(FlashKey key, InFlight write) {
    if (write instanceof PutToken token) {
      return token;
    }
    Entry above = upper.resident(key.object());
    return above != null ? above : inFlight.get(key) == write ? MISS : RETRY;
  }

  /** The entry may be filled, so it gets a key of its own unless the caller's cannot change. */
  private Entry decode(FlashKey key, Item item, boolean isOffHeap) {
    Object own = KeyCodec.isImmutable(key.object()) ? key.object() : items.decodeKey(item.key());
    Object value = items.decodeValue(item);
    return own == null || value == null
        ? UNREADABLE
        : new FlashEntry(own, value, item.deadline(), isOffHeap, /* isPrivate= */ false);
  }

  private static Entry outcome(String name) {
    return new FlashEntry(name, name, 0, false, false);
  }
}
