package io.spillway.navy.slab;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.spillway.navy.engine.Hashes;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Hands out slots in constant time, and chooses what to evict when a class has none. Its monitor is
 * never held over I/O, and readers never take it.
 *
 * <p>Each class has a clock hand that cools the slots it passes and picks those that were already
 * cold. A class whose hand comes round much sooner than another's is short of slabs; so when it
 * would start on a slab, it takes the other's coldest instead. That keeps lifetimes alike across
 * sizes as the mix changes.
 */
final class SlabAllocator {
  private static final double MOVE_AT_AGE_RATIO = 1.5;

  /** Slots to evict, and the slab to give up afterwards if it is being moved. */
  record Victims(List<Slot> slots, @Nullable Slab draining) {}

  private final int slabBytes;
  private final List<SizeClass> classes;
  private final int[] slotSizes;
  private final AtomicReferenceArray<Slab> slabs;

  @GuardedBy("this")
  private final Deque<Integer> uncut = new ArrayDeque<>();

  /** Slabs with nothing in them, which stay with their class until another needs one. */
  @GuardedBy("this")
  private final Set<Slab> empty = new LinkedHashSet<>();

  /** The bytes handed out so far. */
  @GuardedBy("this")
  private long clock;

  @GuardedBy("this")
  private long lastSalt;

  @GuardedBy("this")
  private final SplittableRandom random;

  SlabAllocator(int slabCount, int slabBytes, int alignmentBytes, long seed) {
    this.slabBytes = slabBytes;
    classes = SizeClass.ladder(slabBytes, alignmentBytes);
    slotSizes = classes.stream().mapToInt(sizeClass -> sizeClass.slotBytes).toArray();
    slabs = new AtomicReferenceArray<>(slabCount);
    lastSalt = seed;
    random = new SplittableRandom(seed);
    for (int id = 0; id < slabCount; id++) {
      uncut.add(id);
    }
  }

  /** The class for entries of this size, or null if a slab is too small. */
  @Nullable SizeClass classFor(long entryBytes) {
    int found =
        entryBytes > slabBytes
            ? slotSizes.length
            : Arrays.binarySearch(slotSizes, (int) entryBytes);
    int position = found < 0 ? -found - 1 : found;
    return position < slotSizes.length ? classes.get(position) : null;
  }

  /** The slot at an offset as its slab is cut now, or null if there is none. Takes no lock. */
  @Nullable Slot slotAt(long offset, int version) {
    Slab slab = slabs.get((int) (offset / slabBytes));
    int index = slab == null ? -1 : slab.slotAt(offset);
    return slab == null || index < 0 ? null : new Slot(slab, index, version);
  }

  List<Slab> slabs() {
    List<Slab> cut = new ArrayList<>();
    for (int id = 0; id < slabs.length(); id++) {
      if (slabs.get(id) != null) {
        cut.add(slabs.get(id));
      }
    }
    return cut;
  }

  /** Returns null if something has to be evicted first. */
  synchronized @Nullable Slot allocate(SizeClass sizeClass) {
    if (sizeClass.withRoom.isEmpty() && !addSlab(sizeClass)) {
      return null;
    }
    Slab slab = sizeClass.withRoom.iterator().next();
    if (slab.used() == 0) {
      empty.remove(slab);
    }
    int index = slab.take();
    if (!slab.hasRoom()) {
      sizeClass.withRoom.remove(slab);
    }
    clock += sizeClass.slotBytes;
    return new Slot(slab, index, slab.version(index));
  }

  /**
   * Allocates a batch for a caller that will not evict. Once every slab is cut it leaves the
   * class's last slot, so that whoever has evicted is not left with nothing.
   */
  synchronized void allocateSpares(SizeClass sizeClass, Collection<Slot> batch) {
    for (int wanted = sizeClass.spareBatch(); wanted > 0; wanted--) {
      Slot slot = uncut.isEmpty() && !sizeClass.hasSpareSlot() ? null : allocate(sizeClass);
      if (slot == null) {
        return;
      }
      batch.add(slot);
    }
  }

  /** Frees the slot, or returns false if this use of it is over already. */
  synchronized boolean free(Slot slot) {
    if (!isCurrent(slot)) {
      return false;
    }
    slot.slab().free(slot.index());
    refile(slot.slab());
    return true;
  }

  synchronized Victims victims(SizeClass needy) {
    // An empty slab may be cut anew at any time, which one that is draining must not be.
    Slab donor = needy.hand == 0 && empty.isEmpty() ? donorFor(needy) : null;
    if (donor == null) {
      return new Victims(sweep(needy), null);
    }
    donor.draining = true;
    donor.sizeClass.withRoom.remove(donor);
    return new Victims(evictable(donor), donor);
  }

  /** A slab's slots that hold entries, or none if it has been cut anew. */
  synchronized List<Slot> evictable(Slab slab) {
    List<Slot> all = new ArrayList<>();
    for (int i = 0; i < slab.sizeClass.slotsPerSlab && slabs.get(slab.id) == slab; i++) {
      if (slab.isEvictable(i)) {
        all.add(new Slot(slab, i, slab.version(i)));
      }
    }
    return all;
  }

  /** Draws slots evenly over the space, and returns the distinct ones that hold entries. */
  synchronized List<Slot> sample(int draws) {
    Set<Slot> sample = new LinkedHashSet<>();
    for (int draw = 0; draw < draws; draw++) {
      Slab slab = slabs.get(random.nextInt(slabs.length()));
      int index = slab == null ? 0 : random.nextInt(slab.sizeClass.slotsPerSlab);
      if (slab != null && slab.isEvictable(index)) {
        sample.add(new Slot(slab, index, slab.version(index)));
      }
    }
    return List.copyOf(sample);
  }

  /** Ends a slab's draining. If it could not be emptied, another has the next turn. */
  synchronized void drained(Slab slab) {
    slab.draining = false;
    pass(slab);
    refile(slab);
  }

  /** Cuts a slab as an earlier run had it, unless there is no such class any more. */
  synchronized void restore(int id, int slotBytes, long salt) {
    SizeClass sizeClass = classFor(slotBytes);
    if (sizeClass != null && sizeClass.slotBytes == slotBytes && slabs.get(id) == null) {
      cut(id, sizeClass, salt, null);
    }
  }

  /** Called once the restored slabs know which of their slots are in use. */
  synchronized void restored() {
    for (Slab slab : slabs()) {
      slab.linkFreeSlots();
      slab.sizeClass.withRoom.remove(slab);
      if (slab.used() == 0) {
        slab.sizeClass.remove(slab);
        slabs.set(slab.id, null);
      } else {
        refile(slab);
      }
    }
    uncut.removeIf(id -> slabs.get(id) != null);
  }

  /** Whether this use of the slot is still going on. */
  synchronized boolean isCurrent(Slot slot) {
    Slab slab = slot.slab();
    return slabs.get(slab.id) == slab
        && slab.isInUse(slot.index())
        && slab.version(slot.index()) == slot.version();
  }

  @GuardedBy("this")
  private void refile(Slab slab) {
    if (slab.hasRoom()) {
      slab.sizeClass.withRoom.add(slab);
      if (slab.used() == 0) {
        empty.add(slab);
      }
    }
  }

  @GuardedBy("this")
  private boolean addSlab(SizeClass sizeClass) {
    Slab spare = empty.isEmpty() ? null : empty.iterator().next();
    if (spare == null && uncut.isEmpty()) {
      return false;
    }
    lastSalt = Hashes.mix(lastSalt, clock);
    cut(spare == null ? uncut.element() : spare.id, sizeClass, lastSalt, spare);
    if (spare == null) {
      uncut.remove();
    } else {
      empty.remove(spare);
      spare.sizeClass.remove(spare);
    }
    return true;
  }

  @GuardedBy("this")
  private void cut(int id, SizeClass sizeClass, long salt, @Nullable Slab before) {
    var slab = new Slab(id, (long) id * slabBytes, sizeClass, salt, (int) lastSalt, before);
    slab.visitedAt = clock;
    slabs.set(id, slab);
    sizeClass.ring.add(slab);
    sizeClass.withRoom.add(slab);
  }

  /**
   * Another class's slab that has waited much longer than the needy's next, and is mostly cold.
   * Like a hand, the search cools and passes those that are warm.
   */
  @GuardedBy("this")
  private @Nullable Slab donorFor(SizeClass needy) {
    Slab own = needy.ring.peekFirst();
    for (Slab oldest; (oldest = oldestOutside(needy)) != null; pass(oldest)) {
      if (own != null && claimOn(oldest) <= clock - own.visitedAt) {
        return null;
      } else if (own == null || !oldest.coolAll()) {
        return oldest;
      }
    }
    return null;
  }

  @GuardedBy("this")
  private @Nullable Slab oldestOutside(SizeClass needy) {
    Slab oldest = null;
    for (SizeClass other : classes) {
      Slab next = other == needy ? null : other.oldestNotDraining();
      if (next != null && (oldest == null || claimOn(next) > claimOn(oldest))) {
        oldest = next;
      }
    }
    return oldest;
  }

  /**
   * A slab's age, as another class may hold it against its own. A class's last slab would only be
   * taken back at its next insert, so it gets more time.
   */
  @GuardedBy("this")
  private double claimOn(Slab slab) {
    double ratio = slab.sizeClass.ring.size() == 1 ? 4 * MOVE_AT_AGE_RATIO : MOVE_AT_AGE_RATIO;
    return (clock - slab.visitedAt) / ratio;
  }

  /** Moves the hand until it has found its goal of cold slots, or reached the end of a slab. */
  @GuardedBy("this")
  private List<Slot> sweep(SizeClass sizeClass) {
    List<Slot> cold = new ArrayList<>();
    int goal = sizeClass.freeGoal();
    // Seven passes cool anything, unless it is being hit as fast.
    for (int passes = 8 * sizeClass.ring.size(); cold.isEmpty() && passes > 0; passes--) {
      Slab slab = sizeClass.ring.element();
      for (; sizeClass.hand < sizeClass.slotsPerSlab && cold.size() < goal; sizeClass.hand++) {
        int i = sizeClass.hand;
        if (slab.isEvictable(i) && (!slab.isWarm(i) || passes == 1)) {
          cold.add(new Slot(slab, i, slab.version(i)));
        }
        slab.cool(i);
      }
      if (sizeClass.hand == sizeClass.slotsPerSlab) {
        pass(slab);
      }
    }
    return cold;
  }

  /** Sends a slab to the back of its class's ring. */
  @GuardedBy("this")
  private void pass(Slab slab) {
    slab.visitedAt = clock;
    slab.sizeClass.sendToBack(slab);
  }
}
