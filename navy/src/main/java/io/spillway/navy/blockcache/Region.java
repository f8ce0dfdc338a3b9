package io.spillway.navy.blockcache;

import io.spillway.navy.index.Location;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The unit of eviction. It goes round: clean, open in an appender, sealed, being reclaimed. Only
 * its owner in each of those states writes its fields; anyone may read them.
 */
final class Region {
  final int id;
  final long startBytes;

  /** Names this life of the region. It is set before the life's first write, and only rises. */
  volatile long sequence;

  volatile int usedBytes;

  /** Holds the newest entries while the region is open. */
  volatile @Nullable WriteBuffer buffer;

  volatile boolean writeFailed;

  /** How many namespaces had been closed when this life began. */
  volatile long closingsBefore;

  /** One bit for each namespace that wrote here, by its id modulo 64. */
  private volatile long namespaceBits;

  private volatile long appendedWeight;

  /**
   * The weight of its indexed entries. It rises before an entry is indexed and falls after one is
   * unindexed, so zero proves that the index has none. A late subtraction is why it is never reset.
   */
  private final AtomicLong liveWeight = new AtomicLong();

  Region(int id, long startBytes) {
    this.id = id;
    this.startBytes = startBytes;
  }

  void open(long newSequence, long closings) {
    sequence = newSequence;
    closingsBefore = closings;
    usedBytes = 0;
    appendedWeight = 0;
    namespaceBits = 0;
    writeFailed = false;
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // one appender owns an open region
  void appended(int namespace, long location, int entryBytes) {
    if (!mayHold(namespace)) {
      namespaceBits |= 1L << namespace;
    }
    appendedWeight += Location.weight(location);
    usedBytes += entryBytes;
    liveWeight.addAndGet(Location.weight(location));
  }

  void unindexed(long location) {
    liveWeight.addAndGet(-Location.weight(location));
  }

  boolean mayHold(int namespace) {
    return (namespaceBits & 1L << namespace) != 0;
  }

  boolean isDead() {
    return liveWeight.get() == 0;
  }

  /** The share of its used bytes that the index still points to. */
  double liveShare() {
    return (double) liveWeight.get() / Math.max(1, appendedWeight);
  }

  long endBytes() {
    return startBytes + usedBytes;
  }
}
