package io.spillway.navy.index;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * A pool of small pages of slots. Only the garbage collector can free a direct buffer, and it does
 * so late; so a table that grows takes pages from here and hands its old ones back for the next.
 *
 * <p>A slot is a word of 8 bytes, then the low byte of its {@link Location}, and, for policies that
 * need them, two more bytes for the mark.
 */
final class Pages {
  static final int PAGE_SLOTS = 64;
  static final int NO_PAGE = -1;

  private static final int SLAB_SHIFT = 8;
  private static final int SLAB_PAGES = 1 << SLAB_SHIFT;

  private final IndexMemory memory;
  private final boolean hasMarks;
  private final int slotBytes;
  private final int pageBytes;
  private final byte[] emptyPage;

  /** Replaced under the monitor, before any page of a new slab is handed out. */
  private volatile ByteBuffer[] slabs = new ByteBuffer[0];

  @GuardedBy("this")
  private int pagesEverUsed;

  /** Free pages are linked through their first word. */
  @GuardedBy("this")
  private int firstFree = NO_PAGE;

  Pages(IndexMemory memory, boolean hasMarks) {
    this.memory = memory;
    this.hasMarks = hasMarks;
    slotBytes = Long.BYTES + (hasMarks ? 3 : 1);
    pageBytes = PAGE_SLOTS * slotBytes;
    emptyPage = new byte[pageBytes];
  }

  int slotBytes() {
    return slotBytes;
  }

  boolean allows(int pages) {
    return memory.allows((long) pages * pageBytes);
  }

  /** Returns an empty page, or {@link #NO_PAGE} if the JVM has no direct memory left. */
  synchronized int allocate() {
    int page = firstFree;
    if (page != NO_PAGE) {
      firstFree = (int) word(page, 0);
      slab(page).put(at(page, 0), emptyPage);
    } else if (pagesEverUsed % SLAB_PAGES != 0 || addSlab()) {
      page = pagesEverUsed++;
    } else {
      return NO_PAGE;
    }
    memory.charge(pageBytes);
    return page;
  }

  synchronized void free(int[] pages) {
    for (int page : pages) {
      set(page, 0, firstFree, 0);
      firstFree = page;
    }
    memory.charge((long) -pages.length * pageBytes);
  }

  long word(int page, int slot) {
    return slab(page).getLong(at(page, slot));
  }

  int extra(int page, int slot) {
    ByteBuffer slab = slab(page);
    int at = at(page, slot) + Long.BYTES;
    return hasMarks ? slab.getInt(at - 1) >>> Byte.SIZE : Byte.toUnsignedInt(slab.get(at));
  }

  void set(int page, int slot, long word, int extra) {
    ByteBuffer slab = slab(page);
    int at = at(page, slot);
    slab.putLong(at, word).put(at + Long.BYTES, (byte) extra);
    if (hasMarks) {
      slab.putShort(at + Long.BYTES + 1, (short) (extra >>> Byte.SIZE));
    }
  }

  /** The first slot from this one that is empty or has at least this word; or the page's end. */
  int seek(int page, int from, long word) {
    ByteBuffer slab = slab(page);
    int slot = from;
    for (int at = at(page, from); slot < PAGE_SLOTS; slot++, at += slotBytes) {
      long found = slab.getLong(at);
      if (found == 0 || Long.compareUnsigned(found, word) >= 0) {
        break;
      }
    }
    return slot;
  }

  /** Copies a slot to an empty one. */
  void copy(ByteBuffer from, int fromAt, ByteBuffer to, int toAt) {
    to.putLong(toAt, from.getLong(fromAt));
    to.putLong(toAt + slotBytes - Long.BYTES, from.getLong(fromAt + slotBytes - Long.BYTES));
  }

  /** A page's slots, each of {@link #slotBytes} that begin with its word. */
  ByteBuffer view(int page) {
    return slab(page).slice(at(page, 0), pageBytes).order(LITTLE_ENDIAN);
  }

  /** Moves slots of a page one place up. */
  void shiftUp(int page, int slot, int count) {
    ByteBuffer slab = slab(page);
    slab.put(at(page, slot + 1), slab, at(page, slot), count * slotBytes);
  }

  @GuardedBy("this")
  private boolean addSlab() {
    ByteBuffer slab = memory.allocate(SLAB_PAGES * pageBytes);
    if (slab != null) {
      int count = pagesEverUsed / SLAB_PAGES;
      ByteBuffer[] grown = count < slabs.length ? slabs : Arrays.copyOf(slabs, 2 * count + 1);
      grown[count] = slab.order(LITTLE_ENDIAN);
      slabs = grown;
    }
    return slab != null;
  }

  private ByteBuffer slab(int page) {
    return slabs[page >>> SLAB_SHIFT];
  }

  private int at(int page, int slot) {
    return (page & (SLAB_PAGES - 1)) * pageBytes + slot * slotBytes;
  }
}
