package io.spillway.navy.slab;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.spillway.navy.engine.Namespaces;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Frees the entries of closed namespaces before anything live is evicted. They look live, and
 * perhaps hot, until they are read; so after a closing that has left much garbage, each slab is
 * read once, as room is needed.
 */
final class GarbageSweep {
  /** With more than this share of the used bytes live, the garbage is left to eviction. */
  private static final double ROOMY = 0.65;

  private final SlabAllocator allocator;
  private final SlabEntries entries;
  private final Namespaces namespaces;

  @GuardedBy("this")
  private final Queue<Slab> unswept = new ArrayDeque<>();

  /** It starts out of date, since an earlier run's other namespaces are all closed. */
  @GuardedBy("this")
  private long closingsSeen = -1;

  GarbageSweep(SlabAllocator allocator, SlabEntries entries, Namespaces namespaces) {
    this.allocator = allocator;
    this.entries = entries;
    this.namespaces = namespaces;
  }

  /** Sweeps one slab, or returns false if none is due. */
  boolean advance() {
    Slab slab = next();
    if (slab == null) {
      return false;
    }
    for (Slot slot : allocator.evictable(slab)) {
      entries.visit(
          slot,
          namespaces,
          entry -> {
            if (namespaces.of(entry.item()) == null) {
              entry.remove();
            }
          });
    }
    return true;
  }

  private synchronized @Nullable Slab next() {
    long closings = namespaces.closings();
    if (unswept.isEmpty() && closings != closingsSeen) {
      closingsSeen = closings;
      if (namespaces.sum(entries::bytesOf) <= ROOMY * allocator.usedBytes()) {
        unswept.addAll(allocator.slabs());
      }
    }
    return unswept.poll();
  }
}
