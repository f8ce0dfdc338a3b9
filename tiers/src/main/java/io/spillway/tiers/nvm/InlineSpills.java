package io.spillway.tiers.nvm;

import static java.util.Objects.requireNonNullElseGet;

import io.spillway.device.Idle;
import io.spillway.navy.Driver;
import io.spillway.tiers.codec.ByteSink;
import io.spillway.tiers.codec.ValueCodec;
import io.spillway.tiers.entry.Entry;
import java.util.concurrent.atomic.LongAdder;

/**
 * Spills on the evictor's own thread, where that is only a copy in memory. For a small entry the
 * hand-off to a writer thread would cost more than the write.
 *
 * <p>The evictor holds the key's lock, and the key has no write queued; so nothing else changes its
 * item meanwhile. A read that began before may have missed below, and will next miss above: it is
 * voided, as a token would void it, and so tries again.
 */
final class InlineSpills {
  /** A new array for each entry would cost more than the copy, in misses of the CPU's cache. */
  private static final Idle<ByteSink> SINKS = new Idle<>(64);

  private final Driver driver;
  private final ItemCodec items;
  private final InFlightTable inFlight;
  private final UpperTier upper;

  // A spill counts itself as begun and then looks whether the tier above is closed. The closer
  // closes it and then reads these, so it waits for any spill that did not see that.
  private final LongAdder begun = new LongAdder();
  private final LongAdder ended = new LongAdder();

  InlineSpills(Driver driver, ItemCodec items, InFlightTable inFlight, UpperTier upper) {
    this.driver = driver;
    this.items = items;
    this.inFlight = inFlight;
    this.upper = upper;
  }

  /** Returns whether an engine now has the entry. If not, nothing has changed. */
  boolean trySpill(FlashKey key, Object value, long deadline) {
    long keyBytes = ValueCodec.flatBytes(key.object());
    long valueBytes = ValueCodec.flatBytes(value);
    if (keyBytes < 0
        || valueBytes < 0
        || keyBytes + valueBytes > driver.maxInlineBytes(key.namespace())
        || inFlight.hasWrite(key)) {
      return false;
    }
    if (!insert(key, value, deadline)) {
      return false;
    }
    inFlight.voidRead(key);
    if (deadline != Entry.NEVER) {
      upper.stored(key.hash(), deadline);
    }
    return true;
  }

  /** Whether none was running at some instant of this call, for which the order matters. */
  boolean isIdle() {
    long endedBefore = ended.sum();
    return endedBefore == begun.sum();
  }

  private boolean insert(FlashKey key, Object value, long deadline) {
    ByteSink sink = requireNonNullElseGet(SINKS.take(), ByteSink::new);
    begun.increment();
    try {
      return !upper.isClosed()
          && driver.tryInsert(key, items.encodeFlat(key, value, deadline, sink));
    } finally {
      ended.increment();
      SINKS.putBack(sink);
    }
  }
}
