package io.spillway.navy.slab;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The slabs whose slots have one size. Guarded by the allocator. */
final class SizeClass {
  /** Each size is this much above the last, so an entry wastes 4% of its slot on average. */
  private static final double GROWTH = 1.08;

  private static final int MIN_SLOT_BYTES = 32;

  final int slotBytes;
  final int slotsPerSlab;

  /** In the order of the eviction hand, which is in the first. */
  final Deque<Slab> ring = new ArrayDeque<>();

  final Set<Slab> withRoom = new LinkedHashSet<>();

  /** The slot of the first slab that the hand looks at next. */
  int hand;

  private SizeClass(int slotBytes, int slotsPerSlab) {
    this.slotBytes = slotBytes;
    this.slotsPerSlab = slotsPerSlab;
  }

  /** The classes, smallest first. Each is widened to use up what would be left of a slab. */
  static List<SizeClass> ladder(int slabBytes, int alignmentBytes) {
    List<SizeClass> classes = new ArrayList<>();
    long size = Math.max(MIN_SLOT_BYTES, slabBytes / Slab.MAX_SLOTS + 1);
    for (int slots = 0; slots != 1; ) {
      slots = (int) Math.max(1, slabBytes / ((size + alignmentBytes - 1) & -alignmentBytes));
      int slotBytes = (slabBytes / slots) & -alignmentBytes;
      classes.add(new SizeClass(slotBytes, slots));
      size = (long) (slotBytes * GROWTH) + 1;
    }
    return classes;
  }

  /** How many slots one round of eviction should free: enough to be worth it, and under 1%. */
  int freeGoal() {
    return (int) Math.max(1, Math.min(32, (long) ring.size() * slotsPerSlab / 128));
  }

  /** How many slots a stripe of threads may set aside: a cache line of heat, and under 0.2%. */
  int spareBatch() {
    return (int) Math.max(1, Math.min(64, (long) ring.size() * slotsPerSlab / 512));
  }

  boolean hasSpareSlot() {
    return withRoom.size() > 1
        || (withRoom.size() == 1 && withRoom.iterator().next().used() < slotsPerSlab - 1);
  }

  @Nullable Slab oldestNotDraining() {
    for (Slab slab : ring) {
      if (!slab.draining) {
        return slab;
      }
    }
    return null;
  }

  void sendToBack(Slab slab) {
    leaveRing(slab);
    ring.add(slab);
  }

  void remove(Slab slab) {
    leaveRing(slab);
    withRoom.remove(slab);
  }

  private void leaveRing(Slab slab) {
    if (ring.peekFirst() == slab) {
      hand = 0;
    }
    ring.remove(slab);
  }
}
