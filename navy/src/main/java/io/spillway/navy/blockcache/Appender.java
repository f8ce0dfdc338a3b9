package io.spillway.navy.blockcache;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.spillway.navy.engine.EntryLayout.Frame;
import io.spillway.navy.engine.Extent;
import io.spillway.navy.engine.Item;
import io.spillway.navy.index.Location;
import io.spillway.navy.scheduler.Housekeeper;
import java.nio.ByteBuffer;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * One lane of entries: it fills a region, seals it and takes the next. Threads take turns at it
 * entry by entry, so an append writes to as few shared cache lines as it can.
 */
final class Appender {
  private static final int CHUNK_BYTES = 512 << 10;
  private static final long FLUSH_MILLIS = 250;

  /** A few microseconds, in which an append that needs no I/O is done several times over. */
  private static final int SPINS = 128;

  enum Result {
    INDEXED,
    NOT_INDEXED,
    NO_REGION
  }

  private final int lane;
  private final Extent extent;
  private final Regions regions;
  private final Housekeeper housekeeper;
  private final int alignmentBytes;
  private final ReentrantLock lock = new ReentrantLock();

  /** Made at the first append, under the lock. */
  private volatile @Nullable WriteBuffer buffer;

  @GuardedBy("lock")
  private @Nullable Region region;

  @GuardedBy("lock")
  private boolean flushScheduled;

  Appender(int lane, Extent extent, Regions regions, Housekeeper housekeeper, int alignmentBytes) {
    this.lane = lane;
    this.extent = extent;
    this.regions = regions;
    this.housekeeper = housekeeper;
    this.alignmentBytes = alignmentBytes;
  }

  /**
   * Appends an item that fits in a region, opening one if it must.
   *
   * @param indexer puts the new location in the index. It runs before the region can be sealed, so
   *     a reclaim never misses an entry that is about to be indexed
   */
  Result append(Item item, int hits, boolean mayUseReserve, LongPredicate indexer) {
    Frame frame = Frame.of(item, alignmentBytes);
    if (!spinForLock()) {
      lock.lock();
    }
    try {
      Result result = appendToOpen(frame, hits, indexer);
      if (result != Result.NO_REGION) {
        return result;
      }
      openNext(mayUseReserve);
      return appendToOpen(frame, hits, indexer);
    } finally {
      lock.unlock();
    }
  }

  Result appendIfRoom(Item item, int hits, LongPredicate indexer) {
    Frame frame = Frame.of(item, alignmentBytes);
    lock.lock();
    try {
      return appendToOpen(frame, hits, indexer);
    } finally {
      lock.unlock();
    }
  }

  /**
   * Appends an entry only if the window has room for it, which means no I/O, and returns its
   * location or {@link Location#NONE}. The caller holds the index's lock for its hash, and so keeps
   * a reclaim from missing it.
   */
  @SuppressWarnings("GuardedBy") // it cannot see the lock being taken
  long tryAppend(Frame frame, int hits) {
    WriteBuffer window = buffer;
    if (window == null || lock.isHeldByCurrentThread() || !spinForLock()) {
      return Location.NONE;
    }
    try {
      return region != null && fits(frame, region) && window.hasRoom(region, frame.bytes())
          ? write(window, region, frame, hits)
          : Location.NONE;
    } finally {
      lock.unlock();
    }
  }

  void seal() {
    lock.lock();
    try {
      if (buffer != null && region != null) {
        buffer.detach(region);
        regions.seal(region);
        region = null;
      }
    } finally {
      lock.unlock();
    }
  }

  void flush() {
    lock.lock();
    try {
      flushScheduled = false;
      if (buffer != null) {
        buffer.flush();
      }
    } finally {
      lock.unlock();
    }
  }

  /** Takes the lock if it is soon free. It is not, while its holder is at the device. */
  private boolean spinForLock() {
    for (int spins = 0; !lock.tryLock(); spins++) {
      WriteBuffer window = buffer;
      if (spins == SPINS || window == null || window.isWriting()) {
        return false;
      }
      Thread.onSpinWait();
    }
    return true;
  }

  @GuardedBy("lock")
  private void openNext(boolean mayUseReserve) {
    if (buffer == null) {
      int quarter = Math.max(4096, regions.regionBytes() / 4 & -4096);
      buffer = new WriteBuffer(extent, Math.min(CHUNK_BYTES, quarter));
    }
    seal();
    region = regions.open(lane, mayUseReserve);
    if (region != null) {
      buffer.attach(region);
    }
  }

  @GuardedBy("lock")
  private Result appendToOpen(Frame frame, int hits, LongPredicate indexer) {
    WriteBuffer window = buffer;
    if (window == null || region == null || !fits(frame, region)) {
      return Result.NO_REGION;
    }
    long location;
    try {
      location = write(window, region, frame, hits);
    } catch (RuntimeException | Error e) {
      seal(); // the window may have slid past the region's last whole entry
      throw e;
    }
    if (indexer.test(location)) {
      return Result.INDEXED;
    }
    regions.unindexed(location);
    return Result.NOT_INDEXED;
  }

  private boolean fits(Frame frame, Region open) {
    return frame.bytes() <= regions.regionBytes() - open.usedBytes;
  }

  @GuardedBy("lock")
  private long write(WriteBuffer window, Region open, Frame frame, int hits) {
    if (!flushScheduled) {
      housekeeper.schedule(this::flush, FLUSH_MILLIS);
      flushScheduled = true;
    }
    long offset = open.endBytes();
    long end = offset;
    for (ByteBuffer part : frame.partsAt(open.sequence, offset)) {
      end = window.put(open, end, part);
    }
    long location = Location.withHits(Location.of(offset, frame.bytes()), hits);
    open.appended(frame.item(), location, (int) (end - offset));
    return location;
  }
}
