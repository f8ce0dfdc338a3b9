package io.spillway.navy.blockcache;

import static java.util.Objects.requireNonNull;

import io.spillway.navy.engine.Item;
import io.spillway.navy.engine.Namespaces;
import io.spillway.navy.index.Location;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The unit of eviction. It goes round: clean, open in an appender, sealed, being reclaimed. Only
 * its owner in each of those states writes its fields; anyone may read them.
 */
final class Region {

  /** What is kept of a region across runs. An open one has no used bytes here. */
  record Image(int id, int usedBytes, long sequence, long weight, long namespaceBits) {}

  final int id;
  final long startBytes;

  /** Names this life of the region. It is set before the life's first write, and only rises. */
  volatile long sequence;

  volatile int lane;

  volatile int usedBytes;

  /** Holds the newest entries while the region is open. */
  volatile @Nullable WriteBuffer buffer;

  volatile boolean writeFailed;

  /** How many namespaces had been closed when this life began. */
  private volatile long closingsBefore;

  /** One bit for each namespace that wrote here, by its id modulo 64. */
  private volatile long namespaceBits;

  private volatile long appendedWeight;

  /** Null in a region that an earlier run wrote. */
  private volatile @Nullable Deadlines deadlines;

  // The first rises before an entry is indexed and the second after one is unindexed, so their
  // being equal proves that the index has none. A late unindexing is why they are never reset.
  private volatile long indexedWeight;
  private final AtomicLong unindexedWeight = new AtomicLong();

  Region(int id, long startBytes) {
    this.id = id;
    this.startBytes = startBytes;
  }

  void open(long newSequence, int newLane, long closings, long nowMillis) {
    deadlines = new Deadlines(nowMillis);
    sequence = newSequence;
    lane = newLane;
    closingsBefore = closings;
    usedBytes = 0;
    appendedWeight = 0;
    namespaceBits = 0;
    writeFailed = false;
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // one appender owns an open region
  void appended(Item item, long location, int entryBytes) {
    indexed(location);
    if (!mayHold(item.namespace())) {
      namespaceBits |= 1L << item.namespace();
    }
    if (item.deadline() != Item.NEVER) {
      requireNonNull(deadlines).add(item.deadline(), Location.weight(location));
    }
    appendedWeight += Location.weight(location);
    usedBytes += entryBytes;
  }

  Image image(boolean isOpen) {
    return new Image(id, isOpen ? 0 : usedBytes, sequence, appendedWeight, namespaceBits);
  }

  /** A region that was left open is never appended to again, so its unused end counts as dead. */
  void restore(Image image, int regionBytes) {
    boolean wasOpen = image.usedBytes == 0;
    sequence = image.sequence;
    usedBytes = wasOpen ? regionBytes : Objects.checkIndex(image.usedBytes, regionBytes + 1);
    appendedWeight = wasOpen ? regionBytes + regionBytes / 8 : image.weight;
    namespaceBits = wasOpen ? -1 : image.namespaceBits;
    closingsBefore = -1; // the earlier run's other namespaces are all closed
  }

  /** The weight of all that it has held, in all its lives. */
  long indexedWeight() {
    return indexedWeight;
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // by its appender, or by recovery
  void indexed(long location) {
    indexedWeight += Location.weight(location);
  }

  void unindexed(long location) {
    unindexedWeight.addAndGet(Location.weight(location));
  }

  boolean mayHold(int namespace) {
    return (namespaceBits & 1L << namespace) != 0;
  }

  boolean isDead() {
    return liveWeight() == 0;
  }

  /** Whether it may have entries of a closed namespace, which look live until they are read. */
  boolean mayHoldGarbage(Namespaces namespaces) {
    return namespaces.anyClosedSince(closingsBefore, namespaceBits);
  }

  /** At least the share of its used bytes that is still indexed, and has not expired. */
  double liveShare(long nowMillis) {
    Deadlines known = deadlines;
    long unexpired = appendedWeight - (known == null ? 0 : known.expiredWeight(nowMillis));
    return (double) Math.min(liveWeight(), Math.max(0, unexpired)) / Math.max(1, appendedWeight);
  }

  long endBytes() {
    return startBytes + usedBytes;
  }

  private long liveWeight() {
    long unindexed = unindexedWeight.get();
    return indexedWeight - unindexed;
  }
}
