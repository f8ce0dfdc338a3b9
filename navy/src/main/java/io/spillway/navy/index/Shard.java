package io.spillway.navy.index;

import static io.spillway.navy.index.Pages.PAGE_SLOTS;
import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.nio.ByteBuffer;
import java.util.concurrent.locks.StampedLock;

/**
 * A part of the index: a table, its lock and its growth. The table is kept between 77% and 90% full
 * as it grows, so a slot of 9 bytes costs under 12 an entry, and one of 11 under 15.
 */
@SuppressWarnings("serial") // it is its own lock so that an insert changes one cache line, not two
final class Shard extends StampedLock {
  private static final double GROW_AT = 0.90;
  private static final double RESIZE_TO = 0.77;
  private static final double SHRINK_AT = 0.35;

  /** Homes stop short of a page's end, so that the last few words seldom need another page. */
  private static final int TAIL_SLOTS = 8;

  private final Pages memory;
  private final long homeMask;

  // Guarded by the lock.
  private Table table;
  private int size;

  Shard(Pages memory, long homeMask) {
    this.memory = memory;
    this.homeMask = homeMask;
    this.table = new Table(memory, homeMask, homesFor(0));
  }

  Table table() {
    return table;
  }

  /** Adds a word, or returns false if the memory limit forbids it. */
  boolean add(long word, int extra) {
    if (!growIfFull()) {
      return false;
    }
    int slot = table.seek(word);
    int gap = table.gapFrom(slot);
    if (gap != Table.NO_GAP) {
      insert(slot, gap, word, extra);
    }
    return gap != Table.NO_GAP;
  }

  /** Returns false if the memory limit forbids it. */
  boolean growIfFull() {
    if (size < table.homes() * GROW_AT) {
      return true;
    }
    int homes = Math.max(homesFor(size), table.homes() + PAGE_SLOTS);
    return memory.allows((homes - table.homes()) / PAGE_SLOTS) && resize(homes);
  }

  void insert(int slot, int gap, long word, int extra) {
    table.insert(slot, gap, word, extra);
    size++;
  }

  void delete(int slot) {
    table.delete(slot);
    size--;
    if (table.homes() > 4 * PAGE_SLOTS && size < table.homes() * SHRINK_AT) {
      resize(homesFor(size));
    }
  }

  /** Returns how many entries it had. */
  int clear() {
    long stamp = writeLock();
    try {
      int had = size;
      table.free();
      table = new Table(memory, homeMask, homesFor(0));
      size = 0;
      return had;
    } finally {
      unlockWrite(stamp);
    }
  }

  ByteBuffer copySlots() {
    long stamp = readLock();
    try {
      var slots = ByteBuffer.allocate(size * memory.slotBytes()).order(LITTLE_ENDIAN);
      for (int slot = 0; slots.hasRemaining(); slot++) {
        long word = table.word(slot);
        if (word != 0) {
          int extra = table.extra(slot);
          slots.putLong(word);
          for (int i = Long.BYTES; i < memory.slotBytes(); i++, extra >>>= Byte.SIZE) {
            slots.put((byte) extra);
          }
        }
      }
      return slots.flip();
    } finally {
      unlockRead(stamp);
    }
  }

  /**
   * Returns how many slots it added. They come sorted, and would all pile up at the front of a
   * table that grew as it went; so it takes its final size first, or else takes none.
   */
  int addSlots(int total, int slotBytes, ByteBuffer slots) {
    long stamp = writeLock();
    try {
      int homes = homesFor(total);
      if (homes > table.homes() && !(memory.allows(homes / PAGE_SLOTS) && resize(homes))) {
        return 0;
      }
      int before = size;
      while (slots.hasRemaining()) {
        long word = slots.getLong();
        if (word <= 0) {
          throw new IllegalArgumentException("A stored index slot is not valid");
        }
        int low = Byte.toUnsignedInt(slots.get());
        int mark = slotBytes > Long.BYTES + 1 ? Short.toUnsignedInt(slots.getShort()) : 0;
        add(word, Location.extra((long) mark << Byte.SIZE | low));
      }
      return size - before;
    } finally {
      unlockWrite(stamp);
    }
  }

  private boolean resize(int homes) {
    Table resized = table.resized(homes);
    if (resized == null) {
      return false;
    }
    table.free();
    table = resized;
    return true;
  }

  private static int homesFor(int entries) {
    int pages = Math.max(1, (int) (entries / RESIZE_TO + TAIL_SLOTS) / PAGE_SLOTS);
    return pages * PAGE_SLOTS - TAIL_SLOTS;
  }
}
