package io.spillway.navy.slab;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.spillway.navy.engine.Durable;
import io.spillway.navy.engine.Log;
import io.spillway.navy.index.Index;
import io.spillway.navy.index.IndexRecords;
import io.spillway.navy.index.Location;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * A SlabCache's records. It journals no changes, only that there have been some: the first after a
 * snapshot has begun voids that snapshot. So it comes back whole after a clean close, and empty
 * after a crash unless it was idle.
 *
 * <pre>
 * SLAB:    | id (4) | slot bytes (4) | salt (8) |
 * SLOTS:   see IndexRecords
 * CHANGED: nothing
 * </pre>
 */
final class SlabCacheLog implements Durable {
  private static final int SLAB = 0;
  private static final int SLOTS = 1;
  private static final int CHANGED = 2;

  private final Index index;
  private final SlabAllocator allocator;
  private final SlabEntries entries;
  private boolean isVoid;

  @GuardedBy("this")
  private Log journal = Log.NONE;

  /** Set under the monitor, and only once the journal has the record. */
  private volatile boolean changeIsJournalled;

  SlabCacheLog(Index index, SlabAllocator allocator, SlabEntries entries) {
    this.index = index;
    this.allocator = allocator;
    this.entries = entries;
  }

  @Override
  public void snapshot(Log out) {
    synchronized (this) {
      changeIsJournalled = false;
    }
    for (Slab slab : allocator.slabs()) {
      out.append(
          SLAB,
          Log.payload(16).putInt(slab.id).putInt(slab.sizeClass.slotBytes).putLong(slab.salt));
    }
    IndexRecords.write(index, out, SLOTS);
  }

  @Override
  public void replay(int type, ByteBuffer in) {
    switch (type) {
      case SLAB -> allocator.restore(in.getInt(), in.getInt(), in.getLong());
      case SLOTS -> IndexRecords.read(in, index);
      case CHANGED -> isVoid = true;
      default -> throw new IllegalArgumentException("Unknown SlabCache record " + type);
    }
  }

  @Override
  public void replayed() {
    if (isVoid) {
      index.clear();
    }
    List<long[]> homeless = new ArrayList<>();
    index.forEach(
        (prefix, location) -> {
          Slot slot = entries.slotOf(location);
          if (slot == null || slot.slab().isInUse(slot.index())) {
            homeless.add(new long[] {prefix, location});
          } else {
            slot.slab().restore(slot.index(), Location.mark(location));
          }
        });
    homeless.forEach(entry -> index.remove(entry[0], entry[1]));
    allocator.restored();
  }

  @Override
  public synchronized void resume(Log log) {
    journal = log;
    index.observe(
        (hash, location, added) -> {
          if (!changeIsJournalled) {
            journalChange();
          }
        });
  }

  private synchronized void journalChange() {
    if (!changeIsJournalled) {
      journal.append(CHANGED, Log.payload(0));
      changeIsJournalled = true;
    }
  }
}
