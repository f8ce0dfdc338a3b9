package io.spillway.navy.slab;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.spillway.device.ThreadStripe;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Slots for callers that will not evict, drawn from the allocator in batches for each stripe of
 * threads. So callers seldom meet at its lock, and do not write to neighbouring slots, which share
 * cache lines.
 *
 * <p>To the allocator a slot that waits here is being written, and would keep its slab from moving
 * to another class; so whoever drains a slab recalls them. A stripe's monitor is taken before the
 * allocator's.
 */
final class SpareSlots {
  private static final int STRIPES = Math.min(16, 2 * Runtime.getRuntime().availableProcessors());

  private final SlabAllocator allocator;
  private final Stripe[] stripes = new Stripe[STRIPES];

  SpareSlots(SlabAllocator allocator) {
    this.allocator = allocator;
    Arrays.setAll(stripes, i -> new Stripe());
  }

  /** Returns null if something has to be evicted first. */
  @Nullable Slot take(SizeClass sizeClass) {
    return stripes[ThreadStripe.of(STRIPES)].take(sizeClass);
  }

  /** Frees every slot that is waiting. */
  void recall() {
    for (Stripe stripe : stripes) {
      stripe.recall();
    }
  }

  private final class Stripe {
    @GuardedBy("this")
    private final Map<SizeClass, Queue<Slot>> batches = new HashMap<>();

    synchronized @Nullable Slot take(SizeClass sizeClass) {
      Queue<Slot> batch = batches.computeIfAbsent(sizeClass, absent -> new ArrayDeque<>());
      if (batch.isEmpty()) {
        allocator.allocateSpares(sizeClass, batch);
      }
      return batch.poll();
    }

    synchronized void recall() {
      batches.values().forEach(batch -> batch.forEach(allocator::free));
      batches.clear();
    }
  }
}
