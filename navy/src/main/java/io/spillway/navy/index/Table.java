package io.spillway.navy.index;

import static io.spillway.navy.index.Pages.NO_PAGE;
import static io.spillway.navy.index.Pages.PAGE_SLOTS;

import io.spillway.navy.engine.Hashes;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A sorted set of positive words, each with a few extra bits, kept as an ordered hash table: a word
 * lies at or after its home slot, homes rise with the words, and zero is an empty slot.
 *
 * <p>Order makes a miss as short as a hit even when nine slots in ten are taken, makes resizing one
 * linear copy, and gives a cursor that resizing does not disturb. Words that run off the end get
 * another page instead of wrapping around. Not thread-safe.
 */
final class Table {
  static final int NO_GAP = -1;

  private static final long ABOVE_ALL_WORDS = -1;
  private static final int PAGE_SHIFT = Integer.numberOfTrailingZeros(PAGE_SLOTS);
  private static final int SLOT_MASK = PAGE_SLOTS - 1;

  private final Pages memory;
  private final long homeMask;
  private final int homes;
  private int[] pages = {};

  /** Makes an empty table, in which only the bits of {@code homeMask} decide a word's home. */
  Table(Pages memory, long homeMask, int homes) {
    this.memory = memory;
    this.homeMask = homeMask;
    this.homes = homes;
  }

  int homes() {
    return homes;
  }

  int pageCount() {
    return pages.length;
  }

  int slots() {
    return pages.length << PAGE_SHIFT;
  }

  /** The word in a slot, or zero for one that is empty or beyond the end. */
  long word(int slot) {
    int[] current = pages;
    int page = slot >>> PAGE_SHIFT;
    return page < current.length ? memory.word(current[page], slot & SLOT_MASK) : 0;
  }

  int extra(int slot) {
    return memory.extra(pages[slot >>> PAGE_SHIFT], slot & SLOT_MASK);
  }

  void setExtra(int slot, int extra) {
    set(slot, word(slot), extra);
  }

  /** The slot where this word is, or would be inserted. */
  int seek(long word) {
    return seek(home(word), word);
  }

  /** The first empty slot from this one, or {@link #NO_GAP} if memory for it has run out. */
  int gapFrom(int slot) {
    int gap = seek(slot, ABOVE_ALL_WORDS);
    return reach(gap) ? gap : NO_GAP;
  }

  /** Inserts at the slot that {@link #seek} gave, moving what lies between it and the gap. */
  void insert(int slot, int firstGap, long word, int extra) {
    for (int gap = firstGap; gap > slot; ) { // a page at a time, from the last
      int first = Math.max(slot, gap & ~SLOT_MASK);
      memory.shiftUp(pages[first >>> PAGE_SHIFT], first & SLOT_MASK, gap - first);
      if (first > slot) {
        set(first, word(first - 1), extra(first - 1));
      }
      gap = first - 1;
    }
    set(slot, word, extra);
  }

  void delete(int slot) {
    int gap = slot;
    for (long next = word(gap + 1); next != 0 && home(next) <= gap; next = word(gap + 1)) {
      set(gap, next, extra(gap + 1));
      gap++;
    }
    set(gap, 0, 0);
  }

  /** A copy with another number of home slots, or null if memory has run out. */
  @Nullable Table resized(int newHomes) {
    var copy = new Table(memory, homeMask, newHomes);
    boolean fits = copy.reach(newHomes - 1);
    int slotBytes = memory.slotBytes();
    int to = -1;
    int targetPage = -1;
    ByteBuffer target = null;
    for (int page = 0; fits && page < pages.length; page++) {
      ByteBuffer source = memory.view(pages[page]);
      for (int at = 0; fits && at < source.limit(); at += slotBytes) {
        long word = source.getLong(at);
        if (word != 0) {
          to = Math.max(to + 1, copy.home(word));
          if (to >>> PAGE_SHIFT != targetPage) {
            targetPage = to >>> PAGE_SHIFT;
            target = copy.reach(to) ? memory.view(copy.pages[targetPage]) : null;
          }
          if (target == null) {
            fits = false;
          } else {
            memory.copy(source, at, target, (to & SLOT_MASK) * slotBytes);
          }
        }
      }
    }
    if (!fits) {
      copy.free();
      return null;
    }
    return copy;
  }

  /** Gives the pages back. Optimistic readers may still look at them, and will then retry. */
  void free() {
    memory.free(pages);
  }

  private int seek(int from, long word) {
    int[] current = pages;
    int slot = from;
    for (int page = from >>> PAGE_SHIFT; page < current.length; page++) {
      slot = (page << PAGE_SHIFT) + memory.seek(current[page], slot & SLOT_MASK, word);
      if (slot >>> PAGE_SHIFT == page) {
        break;
      }
    }
    return slot;
  }

  private int home(long word) {
    return Hashes.scale((word & homeMask) << 1, homes);
  }

  private void set(int slot, long word, int extra) {
    memory.set(pages[slot >>> PAGE_SHIFT], slot & SLOT_MASK, word, extra);
  }

  /** Adds pages until the slot exists. */
  private boolean reach(int slot) {
    if (slot < slots()) {
      return true;
    }
    int[] grown = Arrays.copyOf(pages, (slot >>> PAGE_SHIFT) + 1);
    for (int i = pages.length; i < grown.length; i++) {
      grown[i] = memory.allocate();
      if (grown[i] == NO_PAGE) {
        pages = Arrays.copyOf(grown, i);
        return false;
      }
    }
    pages = grown;
    return true;
  }
}
