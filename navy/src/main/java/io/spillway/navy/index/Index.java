package io.spillway.navy.index;

import static java.util.Objects.requireNonNull;

import io.spillway.navy.engine.Slice;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * An off-heap multimap from key hashes to {@linkplain Location locations}. It keeps only the top 45
 * or more bits of a hash, its <em>prefix</em>, so what it finds are candidates.
 *
 * <p>The first bits of the prefix choose a shard. The rest, the tag, share a word with the address:
 *
 * <pre>
 * | 0 | tag | offset / alignment + 1 |
 * </pre>
 *
 * A larger space needs a longer address, and makes up for the shorter tag with more shards. Readers
 * take no lock unless they meet a writer in their shard.
 */
public final class Index {

  private static final long[] NO_CANDIDATES = {};
  private static final int MIN_ALIGNMENT_SHIFT = 3;
  private static final int MAX_ADDRESS_BITS = 32;
  private static final int SHARD_SPACE_SHIFT = 21;

  /** Receives the index's entries. */
  @FunctionalInterface
  public interface Visitor {
    void visit(long prefix, long location);
  }

  /**
   * Hears of each change under its shard's lock. So whoever finds an entry gone knows that the
   * observer has heard of it.
   */
  @FunctionalInterface
  public interface Observer {
    void changed(long hash, long location, boolean added);

    /** An addition by {@link #tryAddFirst}, which can wait until the next removal. */
    default void addedFirst(long hash, long location) {
      changed(hash, location, /* added= */ true);
    }
  }

  private final Shard[] shards;
  private final int shardBits;
  private final int slotBytes;
  private final int alignmentShift;
  private final long addressMask;
  private final LongAdder size = new LongAdder();
  private volatile Observer observer = (hash, location, added) -> {};

  /**
   * Makes an empty index for offsets below {@code spaceBytes}.
   *
   * @param hasMarks whether to spend two more bytes a slot on {@link Location#mark}
   */
  public Index(IndexMemory memory, long spaceBytes, boolean hasMarks) {
    Pages pages = memory.pages(hasMarks);
    slotBytes = pages.slotBytes();
    int spaceBits = Long.SIZE - Long.numberOfLeadingZeros(spaceBytes);
    alignmentShift = Math.max(MIN_ALIGNMENT_SHIFT, spaceBits - MAX_ADDRESS_BITS);
    addressMask = (1L << (spaceBits - alignmentShift)) - 1;
    shardBits = Math.max(2, Math.min(14, spaceBits - SHARD_SPACE_SHIFT));
    shards = new Shard[1 << shardBits];
    Arrays.setAll(shards, i -> new Shard(pages, ~addressMask));
  }

  /** Offsets must be multiples of this. */
  public int alignmentBytes() {
    return 1 << alignmentShift;
  }

  /** More than a shard can hold, as hashes are spread evenly and an entry spans many addresses. */
  public long shardLimit() {
    return addressMask >>> shardBits;
  }

  public long size() {
    return size.sum();
  }

  public long memoryBytes() {
    long pages = 0;
    for (Shard shard : shards) {
      pages += shard.table().pageCount();
    }
    return pages * Pages.PAGE_SLOTS * slotBytes;
  }

  /** The locations under the hash's prefix, as they were at one instant. */
  public long[] find(long hash) {
    Shard shard = shard(hash);
    long stamp = shard.tryOptimisticRead();
    long[] found = stamp == 0 ? null : collect(shard, tag(hash), stamp);
    if (found != null) {
      return found;
    }
    stamp = shard.readLock();
    try {
      return requireNonNull(collect(shard, tag(hash), stamp));
    } finally {
      shard.unlockRead(stamp);
    }
  }

  /** The location, with its size and hits, if the hash has one at this offset. */
  public long find(long hash, long offset) {
    for (long location : find(hash)) {
      if (Location.offset(location) == offset) {
        return location;
      }
    }
    return Location.NONE;
  }

  /** Adds a location, or returns false if the memory limit forbids it. */
  public boolean add(long hash, long location) {
    Shard shard = shard(hash);
    long stamp = shard.writeLock();
    try {
      if (!shard.add(word(hash, location), Location.extra(location))) {
        return false;
      }
      size.increment();
      observer.changed(hash, location, true);
      return true;
    } finally {
      shard.unlockWrite(stamp);
    }
  }

  /**
   * Adds the first location under a prefix, unless that would mean waiting or more memory than is
   * allowed. The supplier, which may give {@link Location#NONE}, is asked only once the addition is
   * certain, and under the shard's lock; so whoever sees its effects and then asks the index finds
   * the location. It must not wait for anything.
   *
   * @return the new location, or {@link Location#NONE}
   */
  public long tryAddFirst(long hash, LongSupplier supplier) {
    Shard shard = shard(hash);
    long stamp = shard.tryWriteLock();
    if (stamp == 0) {
      return Location.NONE;
    }
    try {
      if (!shard.growIfFull()) {
        return Location.NONE;
      }
      Table table = shard.table();
      int slot = table.seek(tag(hash));
      boolean isTaken = table.word(slot) != 0 && (table.word(slot) & ~addressMask) == tag(hash);
      int gap = isTaken ? Table.NO_GAP : table.gapFrom(slot);
      long location = gap == Table.NO_GAP ? Location.NONE : supplier.getAsLong();
      if (location == Location.NONE) {
        return Location.NONE;
      }
      shard.insert(slot, gap, word(hash, location), Location.extra(location));
      size.increment();
      observer.addedFirst(hash, location);
      return location;
    } finally {
      shard.unlockWrite(stamp);
    }
  }

  /**
   * Swaps the location at one offset for another.
   *
   * @return the old one, with its latest hits and mark, or {@link Location#NONE} if it is gone
   */
  public long replace(long hash, long from, long to) {
    return replace(hash, from, to, /* exactly= */ false);
  }

  /** Like {@link #replace}, but only if the old location still has its mark. */
  public long replaceExactly(long hash, long from, long to) {
    return replace(hash, from, to, /* exactly= */ true);
  }

  private long replace(long hash, long from, long to, boolean exactly) {
    Shard shard = shard(hash);
    long stamp = shard.writeLock();
    try {
      Table table = shard.table();
      int slot = table.seek(word(hash, from));
      long old = locationAt(table, slot, word(hash, from));
      if (exactly && Location.mark(old) != Location.mark(from)) {
        return Location.NONE;
      }
      if (old != Location.NONE) {
        table.delete(slot);
        observer.changed(hash, from, false); // first, so that a crash cannot leave both
        observer.changed(hash, to, true);
        // Takes the slot that was just freed, since both words have one home.
        slot = table.seek(word(hash, to));
        table.insert(slot, table.gapFrom(slot), word(hash, to), Location.extra(to));
      }
      return old;
    } finally {
      shard.unlockWrite(stamp);
    }
  }

  /** Removes the location at an offset, and returns as {@link #replace} does. */
  public long remove(long hash, long location) {
    return remove(hash, location, /* exactly= */ false);
  }

  /** Like {@link #remove}, but only if the location still has its mark. */
  public long removeExactly(long hash, long location) {
    return remove(hash, location, /* exactly= */ true);
  }

  private long remove(long hash, long location, boolean exactly) {
    Shard shard = shard(hash);
    long stamp = shard.writeLock();
    try {
      int slot = shard.table().seek(word(hash, location));
      long old = locationAt(shard.table(), slot, word(hash, location));
      if (exactly && Location.mark(old) != Location.mark(location)) {
        return Location.NONE;
      }
      if (old != Location.NONE) {
        shard.delete(slot);
        size.decrement();
        observer.changed(hash, location, false);
      }
      return old;
    } finally {
      shard.unlockWrite(stamp);
    }
  }

  /**
   * Changes a location's hits and mark if it is still just as expected. No observer hears of it.
   */
  public boolean update(long hash, long expected, long changed) {
    if (changed == expected) {
      return false;
    }
    Shard shard = shard(hash);
    long stamp = shard.writeLock();
    try {
      int slot = shard.table().seek(word(hash, expected));
      boolean isAsExpected = locationAt(shard.table(), slot, word(hash, expected)) == expected;
      if (isAsExpected) {
        shard.table().setExtra(slot, Location.extra(changed));
      }
      return isAsExpected;
    } finally {
      shard.unlockWrite(stamp);
    }
  }

  /** Visits every entry, under its shard's lock: the visitor must not call the index. */
  public void forEach(Visitor visitor) {
    for (int i = 0; i < shards.length; i++) {
      long stamp = shards[i].readLock();
      try {
        Table table = shards[i].table();
        for (int slot = 0; slot < table.slots(); slot++) {
          long word = table.word(slot);
          if (word != 0) {
            visitor.visit(prefix(i, word), location(word, table.extra(slot)));
          }
        }
      } finally {
        shards[i].unlockRead(stamp);
      }
    }
  }

  public void observe(Observer newObserver) {
    observer = newObserver;
  }

  int slotBytes() {
    return slotBytes;
  }

  int shardCount() {
    return shards.length;
  }

  /** A shard's entries at one instant, for {@link #addSlots}. */
  ByteBuffer copySlots(int shardIndex) {
    return shards[shardIndex].copySlots();
  }

  /**
   * Adds some of the {@code total} slots that were copied from a shard, as far as memory allows.
   */
  void addSlots(int shardIndex, int total, int bytesEach, ByteBuffer slots) {
    size.add(shards[shardIndex].addSlots(total, bytesEach, slots));
  }

  /** Drops every entry, and tells no observer. */
  public void clear() {
    for (Shard shard : shards) {
      size.add(-shard.clear());
    }
  }

  public Cursor cursor(Slice slice) {
    return new Cursor(slice);
  }

  /** Walks a slice's prefixes in rising order, each once, however the index changes meanwhile. */
  public final class Cursor {
    private final Slice slice;
    private int shardIndex;

    /** The highest word that has been passed in that shard. */
    private long passed;

    private Cursor(Slice slice) {
      this.slice = slice;
      shardIndex = (int) (slice.first() >>> -shardBits);
      passed = Math.max(0, tag(slice.first()) - 1);
    }

    /** Moves to the next prefix, or returns false if there is none. */
    public boolean advance() {
      for (; shardIndex <= slice.last() >>> -shardBits; shardIndex++, passed = 0) {
        long word = wordAbove(shards[shardIndex], passed);
        if (word != 0) {
          passed = word | addressMask;
          return slice.contains(prefix());
        }
      }
      return false;
    }

    /** The current prefix, which serves as a hash in the index's other methods. */
    public long prefix() {
      return Index.this.prefix(shardIndex, passed);
    }
  }

  private static long wordAbove(Shard shard, long passed) {
    long stamp = shard.readLock();
    try {
      Table table = shard.table();
      for (int slot = table.seek(passed); slot < table.slots(); slot++) {
        if (table.word(slot) > passed) {
          return table.word(slot);
        }
      }
      return 0;
    } finally {
      shard.unlockRead(stamp);
    }
  }

  /** Returns null if a writer interfered. */
  private long @Nullable [] collect(Shard shard, long tag, long stamp) {
    long[] found = NO_CANDIDATES;
    try {
      Table table = shard.table();
      for (int slot = table.seek(tag); ; slot++) {
        long word = table.word(slot);
        if (word == 0 || (word & ~addressMask) != tag) {
          break;
        }
        found = Arrays.copyOf(found, found.length + 1);
        found[found.length - 1] = location(word, table.extra(slot));
      }
    } catch (RuntimeException e) {
      if (shard.validate(stamp)) {
        throw e; // a bug, not a half-published table
      }
    }
    return shard.validate(stamp) ? found : null;
  }

  private long locationAt(Table table, int slot, long word) {
    return table.word(slot) == word ? location(word, table.extra(slot)) : Location.NONE;
  }

  private Shard shard(long hash) {
    return shards[(int) (hash >>> -shardBits)];
  }

  private long tag(long hash) {
    return hash << shardBits >>> 1 & ~addressMask;
  }

  private long word(long hash, long location) {
    return tag(hash) | ((Location.offset(location) >>> alignmentShift) + 1);
  }

  private long prefix(int shardIndex, long word) {
    return (long) shardIndex << -shardBits | (word & ~addressMask) << 1 >>> shardBits;
  }

  private long location(long word, int extra) {
    return Location.pack(((word & addressMask) - 1) << alignmentShift, extra);
  }
}
