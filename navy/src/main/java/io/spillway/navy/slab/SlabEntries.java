package io.spillway.navy.slab;

import io.spillway.device.BufferPool;
import io.spillway.navy.engine.EntryLayout;
import io.spillway.navy.engine.Extent;
import io.spillway.navy.engine.Item;
import io.spillway.navy.engine.Key;
import io.spillway.navy.engine.Loss;
import io.spillway.navy.engine.Losses;
import io.spillway.navy.engine.Namespace;
import io.spillway.navy.engine.Namespaces;
import io.spillway.navy.engine.Slice;
import io.spillway.navy.engine.Usage;
import io.spillway.navy.index.Index;
import io.spillway.navy.index.Location;
import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the index, the slots and the counts in step, and reads entries with no lock. A location's
 * mark is its slot's version, and its hits say whether it is a copy.
 *
 * <p>A slot is written before it is indexed, and unindexed before it is freed. A reader may be
 * overtaken by all of that; but the checksum is salted with the version that the index gave it, so
 * it accepts only the very entry that was indexed when it looked. If the checksum fails and the
 * index still has the location, that is damage. Otherwise the reader starts over.
 */
final class SlabEntries {
  private static final int MAX_ATTEMPTS = 64;
  private static final int ENTRIES_PER_ORPHAN = 16;

  // What a location's hits stand for.
  private static final int ORIGINAL = 0;
  private static final int COPY = 1;
  private static final int LEAVING_COPY = 2;

  private final Extent extent;
  private final Index index;
  private final SlabAllocator allocator;
  private final Accounts accounts;
  private final Losses losses;
  private final AtomicLong orphans = new AtomicLong();

  SlabEntries(
      Extent extent, Index index, SlabAllocator allocator, Accounts accounts, Losses losses) {
    this.extent = extent;
    this.index = index;
    this.allocator = allocator;
    this.accounts = accounts;
    this.losses = losses;
  }

  @Nullable Slot slotOf(long location) {
    return allocator.slotAt(Location.offset(location), Location.mark(location));
  }

  long bytesOf(Namespace namespace) {
    Usage originals = accounts.of(namespace, false);
    Usage copies = accounts.of(namespace, true);
    return originals.bytes() + (copies == originals ? 0 : copies.bytes());
  }

  /**
   * Shows the predicate the items under a hash's prefix, some perhaps twice, until it wants one,
   * and applies the function to that.
   */
  <T> @Nullable T search(
      long hash, Namespace namespace, Predicate<Item> wants, Function<Entry, T> function) {
    for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      boolean overtaken = false;
      for (long location : index.find(hash)) {
        Slot slot = slotOf(location);
        ByteBuffer bytes =
            BufferPool.acquire(
                slot == null ? 0 : Math.min(Location.weight(location), slot.sizeBytes()));
        try {
          boolean wasRead = slot == null || extent.read(slot.offset(), bytes);
          Item item =
              slot != null && wasRead
                  ? EntryLayout.verify(bytes, 0, slot.salt(), slot.offset())
                  : null;
          if (slot != null && item != null && wants.test(item)) {
            return function.apply(new Entry(item, slot, namespace));
          }
          overtaken |= item == null && !discard(hash, location, namespace, wasRead);
        } finally {
          BufferPool.release(bytes);
        }
      }
      if (!overtaken) {
        return null;
      }
    }
    losses.add(Loss.NO_SPACE, unindexAll(hash, namespace)); // slots turn over faster than a read
    return null;
  }

  /**
   * Shows the visitor the entry in a slot. If that cannot be read, its hash is unknown; so the slot
   * is freed, and its location stays in the index as an orphan, until there are enough to be worth
   * a search.
   */
  void visit(Slot slot, Namespaces namespaces, Consumer<Entry> visitor) {
    ByteBuffer bytes = BufferPool.acquire(slot.sizeBytes());
    try {
      boolean wasRead = extent.read(slot.offset(), bytes);
      Item item = wasRead ? EntryLayout.verify(bytes, 0, slot.salt(), slot.offset()) : null;
      if (item != null) {
        visitor.accept(new Entry(item, slot, namespaces.of(item)));
      } else if (allocator.free(slot)) {
        losses.add(wasRead ? Loss.CORRUPT : Loss.IO_ERROR);
        if (orphans.incrementAndGet() * ENTRIES_PER_ORPHAN > index.size()) {
          unindexOrphans();
        }
      }
    } finally {
      BufferPool.release(bytes);
    }
  }

  /** Indexes a written slot in place of the old entry, or returns false if the index is full. */
  boolean add(Key key, Item item, Slot slot, boolean isCopy, @Nullable Entry old) {
    long location = locationOf(item, slot, isCopy);
    long replaced = old == null ? Location.NONE : old.location();
    if (replaced != Location.NONE) {
      replaced = index.replaceExactly(key.hash(), replaced, location);
    }
    if (replaced != Location.NONE) {
      release(replaced, key.namespace());
    } else if (!index.add(key.hash(), location)) {
      return false;
    }
    accounts.of(key.namespace(), isCopy).add(entryBytes(item), Location.weight(location));
    return true;
  }

  /** Indexes a written slot as the first under its prefix, if that takes no waiting. */
  boolean tryAddFirst(Key key, Item item, Slot slot) {
    long location = locationOf(item, slot, /* isCopy= */ false);
    if (index.tryAddFirst(key.hash(), () -> location) == Location.NONE) {
      return false;
    }
    accounts.of(key.namespace(), false).add(entryBytes(item), Location.weight(location));
    return true;
  }

  /** Unindexes everything under a hash's prefix, and returns how much that was. */
  int unindexAll(long hash, Namespace owner) {
    int count = 0;
    for (long location : index.find(hash)) {
      count += release(index.remove(hash, location), owner) ? 1 : 0;
    }
    return count;
  }

  private static long locationOf(Item item, Slot slot, boolean isCopy) {
    return Location.withHits(
        Location.withMark(Location.of(slot.offset(), entryBytes(item)), slot.version()),
        isCopy ? COPY : ORIGINAL);
  }

  private static int entryBytes(Item item) {
    return item.sizeBytes() + EntryLayout.CHECKSUM_BYTES;
  }

  private void unindexOrphans() {
    orphans.set(0);
    for (Index.Cursor cursor = index.cursor(new Slice(0, -1)); cursor.advance(); ) {
      for (long location : index.find(cursor.prefix())) {
        Slot slot = slotOf(location);
        if (slot == null || !allocator.isCurrent(slot)) {
          index.removeExactly(cursor.prefix(), location);
        }
      }
    }
  }

  private boolean discard(long hash, long location, Namespace owner, boolean wasRead) {
    long removed = index.removeExactly(hash, location);
    if (release(removed, owner)) {
      losses.add(wasRead ? Loss.CORRUPT : Loss.IO_ERROR);
    }
    return removed != Location.NONE;
  }

  /** Accounts for what the index has just given up, and returns whether that freed a slot. */
  private boolean release(long location, @Nullable Namespace owner) {
    if (location == Location.NONE) {
      return false;
    }
    if (owner != null) {
      accounts.of(owner, Location.hits(location) != ORIGINAL).subtract(Location.weight(location));
    }
    Slot slot = slotOf(location);
    return slot != null && allocator.free(slot);
  }

  /** An entry that has been read and verified. All but its item outlives the call. */
  final class Entry implements Resident {
    private final Item item;
    private final Slot slot;
    private final @Nullable Namespace owner;

    Entry(Item item, Slot slot, @Nullable Namespace owner) {
      this.item = item;
      this.slot = slot;
      this.owner = owner;
    }

    @Override
    public Item item() {
      return item;
    }

    /** A slot's version comes round again, perhaps with the same key, so the bytes count too. */
    @Override
    public boolean isPresent() {
      ByteBuffer stored = BufferPool.acquire(entryBytes(item));
      try {
        return location() != Location.NONE
            && extent.read(slot.offset(), stored)
            && item.equals(Item.at(stored, 0));
      } finally {
        BufferPool.release(stored);
      }
    }

    @Override
    public boolean cool() {
      boolean wasWarm = slot.slab().isWarm(slot.index());
      slot.slab().cool(slot.index());
      return wasWarm;
    }

    @Override
    public boolean wasHit() {
      return slot.slab().wasHit(slot.index());
    }

    @Override
    public boolean becomeOriginal() {
      long location = location();
      if (location == Location.NONE || owner == null) {
        return false;
      } else if (!changeCopy(location, ORIGINAL)) {
        return Location.hits(location) == ORIGINAL;
      }
      accounts.of(owner, true).subtract(Location.weight(location));
      accounts.of(owner, false).add(item.sizeBytes(), Location.weight(location));
      return true;
    }

    @Override
    public boolean removeIfCopy() {
      long location = location();
      return location != Location.NONE && changeCopy(location, LEAVING_COPY) && remove();
    }

    @Override
    public boolean remove() {
      long location = Location.withMark(Location.of(slot.offset(), 0), slot.version());
      long removed = index.removeExactly(item.hash(), location);
      release(removed, owner);
      return removed != Location.NONE;
    }

    void warm(int hits) {
      slot.slab().warm(slot.index(), hits);
    }

    private boolean changeCopy(long location, int standing) {
      return index.update(
          item.hash(), Location.withHits(location, COPY), Location.withHits(location, standing));
    }

    private long location() {
      for (long location : index.find(item.hash())) {
        if (Location.offset(location) == slot.offset()
            && Location.mark(location) == slot.version()) {
          return location;
        }
      }
      return Location.NONE;
    }
  }
}
