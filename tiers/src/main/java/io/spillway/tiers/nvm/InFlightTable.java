package io.spillway.tiers.nvm;

import io.spillway.navy.Parcel;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The newest thing in flight for each key.
 *
 * <p>Tokens and tombstones enter under the key's lock, each with a job behind it. Navy runs a key's
 * jobs in order, and a job takes out only its own marker; so while any write of a key is queued,
 * the key has a marker, and the marker tells the truth. A context enters only where there is none,
 * and is void as soon as it is no longer here.
 */
final class InFlightTable {
  private final ConcurrentHashMap<FlashKey, InFlight> table = new ConcurrentHashMap<>(512);

  @Nullable InFlight get(FlashKey key) {
    return table.get(key);
  }

  boolean hasWrite(FlashKey key) {
    return table.get(key) instanceof Parcel;
  }

  /** Registers a read, or returns what is already in flight. */
  @Nullable InFlight begin(FlashKey key, GetContext context) {
    return table.putIfAbsent(key, context);
  }

  /** Makes a token or a tombstone the key's marker. */
  void supersede(FlashKey key, InFlight write) {
    for (InFlight old; (old = table.putIfAbsent(key, write)) != null; ) {
      if (old instanceof GetContext) {
        table.remove(key, old); // replacing it would keep the reader's key, which may be mutable
      } else if (table.replace(key, old, write)) {
        if (old instanceof PutToken token) {
          token.supersede();
        }
        return;
      }
    }
  }

  /** Takes a marker out, and returns whether it was still the key's newest. */
  boolean finish(FlashKey key, InFlight marker) {
    return table.remove(key, marker);
  }

  /** Voids the key's read, if there is one, and returns whether a write is queued instead. */
  boolean voidRead(FlashKey key) {
    InFlight current = table.get(key);
    if (current instanceof GetContext) {
      table.remove(key, current);
      return false;
    }
    return current != null;
  }

  /** Returns a test of whether the keys that have writes queued now have none any more. */
  BooleanSupplier queuedWritesDone() {
    Queue<FlashKey> keys = new ArrayDeque<>(table.keySet());
    return () -> {
      while (!keys.isEmpty() && !hasWrite(keys.element())) {
        keys.remove();
      }
      return keys.isEmpty();
    };
  }

  Stream<PutToken> tokens() {
    return table.values().stream().filter(PutToken.class::isInstance).map(PutToken.class::cast);
  }
}
