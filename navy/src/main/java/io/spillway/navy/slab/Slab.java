package io.spillway.navy.slab;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * A piece of the device, cut into equal slots for as long as it serves one size class. Each slot
 * has a byte of heat and a word of state, both off the heap:
 *
 * <pre>
 * | was ever hit (1) | warmth (7) |
 * | in use (1) | if free, the next free slot; if in use, whether it is being written (17) | version (14) |
 * </pre>
 *
 * The version changes each time the slot is taken. Heat is read and written by anyone, racily; all
 * else but the end of a write is guarded by the allocator.
 */
final class Slab {
  static final int MAX_SLOTS = (1 << 17) - 1;

  private static final VarHandle STATE =
      MethodHandles.byteBufferViewVarHandle(int[].class, ByteOrder.nativeOrder());
  private static final int VERSION_BITS = 14;
  private static final int VERSION_MASK = (1 << VERSION_BITS) - 1;
  private static final int IN_USE = Integer.MIN_VALUE;
  private static final int BEING_WRITTEN = 1 << VERSION_BITS;
  private static final int NO_SLOT = MAX_SLOTS;
  private static final int WAS_HIT = 0x80;
  private static final int WARMTH = 0x7f;

  final int id;
  final long startBytes;
  final SizeClass sizeClass;

  /** Names this cutting of the slab. It salts the checksums, with the slot's version. */
  final long salt;

  /** The allocator's clock when the slab was cut, or the eviction hand last left it. */
  long visitedAt;

  /** While it is being emptied for another class, nothing new goes into it. */
  boolean draining;

  private final ByteBuffer states;
  private final ByteBuffer heat;
  private int firstFree = NO_SLOT;
  private int used;

  /**
   * Takes over the buffers of the slab's last cutting if they are about the right size. Under an
   * earlier run's salt, versions must not start where that run's did.
   */
  Slab(
      int id,
      long startBytes,
      SizeClass sizeClass,
      long salt,
      int firstVersion,
      @Nullable Slab before) {
    this.id = id;
    this.startBytes = startBytes;
    this.sizeClass = sizeClass;
    this.salt = salt;
    int slots = sizeClass.slotsPerSlab;
    if (before != null && before.heat.capacity() >= slots && before.heat.capacity() <= 2 * slots) {
      states = before.states;
      heat = before.heat;
    } else {
      ByteBuffer both = ByteBuffer.allocateDirect(slots * (Integer.BYTES + 1));
      states = both.slice(0, slots * Integer.BYTES).order(ByteOrder.nativeOrder());
      heat = both.slice(slots * Integer.BYTES, slots);
    }
    for (int slot = 0; slot < slots; slot++) {
      setState(slot, firstVersion & VERSION_MASK);
    }
    linkFreeSlots();
  }

  int used() {
    return used;
  }

  boolean hasRoom() {
    return firstFree != NO_SLOT && !draining;
  }

  long memoryBytes() {
    return heat.capacity() * (Integer.BYTES + 1L);
  }

  long offsetOf(int slot) {
    return startBytes + (long) slot * sizeClass.slotBytes;
  }

  /** The slot that starts at this offset, or -1 if none does. */
  int slotAt(long offset) {
    int within = (int) (offset - startBytes);
    int slot = within / sizeClass.slotBytes;
    return slot * sizeClass.slotBytes == within && slot < sizeClass.slotsPerSlab ? slot : -1;
  }

  /** Takes a free slot, which counts as being written until it is {@link #written}. */
  int take() {
    int slot = firstFree;
    int state = state(slot);
    firstFree = state >>> VERSION_BITS;
    setState(slot, IN_USE | BEING_WRITTEN | ((state + 1) & VERSION_MASK));
    used++;
    return slot;
  }

  /** Lets the slot be evicted, unless it has been freed already. It needs no lock. */
  void written(int slot, int version) {
    STATE.compareAndSet(
        states, slot * Integer.BYTES, IN_USE | BEING_WRITTEN | version, IN_USE | version);
  }

  int version(int slot) {
    return state(slot) & VERSION_MASK;
  }

  boolean isInUse(int slot) {
    return state(slot) < 0;
  }

  boolean isEvictable(int slot) {
    return isInUse(slot) && (state(slot) & BEING_WRITTEN) == 0;
  }

  void free(int slot) {
    setState(slot, firstFree << VERSION_BITS | version(slot));
    firstFree = slot;
    used--;
  }

  /** Marks a slot as an earlier run had it. {@link #linkFreeSlots} must follow. */
  void restore(int slot, int version) {
    setState(slot, IN_USE | version);
  }

  void linkFreeSlots() {
    firstFree = NO_SLOT;
    used = sizeClass.slotsPerSlab;
    for (int slot = sizeClass.slotsPerSlab - 1; slot >= 0; slot--) {
      if (!isInUse(slot)) {
        free(slot);
      }
    }
  }

  boolean isWarm(int slot) {
    return (heat.get(slot) & WARMTH) != 0;
  }

  boolean wasHit(int slot) {
    return (heat.get(slot) & WAS_HIT) != 0;
  }

  /** Each hit shifts a one in, so an entry outlasts as many passes of the hand as it had hits. */
  void warm(int slot, int hits) {
    byte old = heat.get(slot);
    if (hits > 0 && old != -1) {
      heat.put(slot, (byte) (WAS_HIT | ((((old & WARMTH) + 1) << hits) - 1)));
    }
  }

  void cool(int slot) {
    byte old = heat.get(slot);
    heat.put(slot, (byte) ((old & WAS_HIT) | (old & WARMTH) >>> 1));
  }

  /** Cools every slot, and returns whether most were warm. */
  boolean coolAll() {
    int warm = 0;
    for (int slot = 0; slot < sizeClass.slotsPerSlab; slot++) {
      warm += isInUse(slot) && isWarm(slot) ? 1 : 0;
      cool(slot);
    }
    return 2 * warm > sizeClass.slotsPerSlab;
  }

  void resetHeat(int slot, int hits) {
    heat.put(slot, (byte) 0);
    warm(slot, hits);
  }

  private int state(int slot) {
    return (int) STATE.getAcquire(states, slot * Integer.BYTES);
  }

  private void setState(int slot, int state) {
    STATE.setRelease(states, slot * Integer.BYTES, state);
  }
}
