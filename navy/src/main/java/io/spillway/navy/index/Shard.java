package io.spillway.navy.index;

import static io.spillway.navy.index.Pages.PAGE_SLOTS;
import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.nio.ByteBuffer;
import java.util.concurrent.locks.StampedLock;

/**
 * A part of the index: a table, its lock and its growth. The table is kept between 77% and 90% full
 * as it grows, so a slot of 9 bytes costs under 12 an entry, and one of 11 under 15.
 */
final class Shard {
  private static final double GROW_AT = 0.90;
  private static final double RESIZE_TO = 0.77;
  private static final double SHRINK_AT = 0.35;

  /** Homes stop short of a page's end, so that the last few words seldom need another page. */
  private static final int TAIL_SLOTS = 8;

  final StampedLock lock = new StampedLock();

  private final Pages memory;
  private final long homeMask;

  /** Guarded by the lock. */
  private Table table;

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
    if (table.size() >= table.homes() * GROW_AT) {
      int homes = Math.max(homesFor(table.size()), table.homes() + PAGE_SLOTS);
      if (!memory.allows((homes - table.homes()) / PAGE_SLOTS) || !resize(homes)) {
        return false;
      }
    }
    return table.insert(table.seek(word), word, extra);
  }

  void delete(int slot) {
    table.delete(slot);
    if (table.homes() > 4 * PAGE_SLOTS && table.size() < table.homes() * SHRINK_AT) {
      resize(homesFor(table.size()));
    }
  }

  /** Returns how many entries it had. */
  int clear() {
    long stamp = lock.writeLock();
    try {
      Table old = table;
      table = new Table(memory, homeMask, homesFor(0));
      old.free();
      return old.size();
    } finally {
      lock.unlockWrite(stamp);
    }
  }

  ByteBuffer copySlots() {
    long stamp = lock.readLock();
    try {
      var slots = ByteBuffer.allocate(table.size() * memory.slotBytes()).order(LITTLE_ENDIAN);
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
      lock.unlockRead(stamp);
    }
  }

  /**
   * Returns how many slots it added. They come sorted, and would all pile up at the front of a
   * table that grew as it went; so it takes its final size first, or else takes none.
   */
  int addSlots(int total, int slotBytes, ByteBuffer slots) {
    long stamp = lock.writeLock();
    try {
      int homes = homesFor(total);
      if (homes > table.homes() && !(memory.allows(homes / PAGE_SLOTS) && resize(homes))) {
        return 0;
      }
      int before = table.size();
      while (slots.hasRemaining()) {
        long word = slots.getLong();
        if (word <= 0) {
          throw new IllegalArgumentException("A stored index slot is not valid");
        }
        int low = Byte.toUnsignedInt(slots.get());
        int mark = slotBytes > Long.BYTES + 1 ? Short.toUnsignedInt(slots.getShort()) : 0;
        add(word, Location.extra((long) mark << Byte.SIZE | low));
      }
      return table.size() - before;
    } finally {
      lock.unlockWrite(stamp);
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
