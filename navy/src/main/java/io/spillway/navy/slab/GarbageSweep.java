package io.spillway.navy.slab;

import static java.util.Comparator.comparingLong;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.spillway.navy.engine.EngineContext;
import io.spillway.navy.engine.Hashes;
import io.spillway.navy.engine.Loss;
import io.spillway.navy.engine.Namespaces;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Frees the entries that have expired, or whose namespace is closed, before live ones are evicted.
 * They look live, and perhaps hot, until they are read. So now and then a sample is read, and if
 * much of it is garbage, then so is each slab in turn, as room is needed.
 */
final class GarbageSweep {
  private static final int SAMPLE_SLOTS = 64;
  private static final int EVICTIONS_PER_SAMPLE = 32;

  /** Less garbage than this share is left to eviction. */
  private static final double WORTH_A_SWEEP = 0.35;

  private final SlabAllocator allocator;
  private final SlabEntries entries;
  private final Evictor evictor;
  private final EngineContext context;

  @GuardedBy("this")
  private final Queue<Slab> unswept = new ArrayDeque<>();

  @GuardedBy("this")
  private long closingsSeen;

  @GuardedBy("this")
  private long secondSeen;

  @GuardedBy("this")
  private int evictionsUntilSample;

  GarbageSweep(
      SlabAllocator allocator, SlabEntries entries, Evictor evictor, EngineContext context) {
    this.allocator = allocator;
    this.entries = entries;
    this.evictor = evictor;
    this.context = context;
  }

  /** Sweeps one slab or a sample, or returns false if it is eviction's turn. */
  boolean advance() {
    int freed = 0;
    if (isSampleDue()) {
      List<Slot> sample = allocator.sample(SAMPLE_SLOTS);
      freed = collect(sample);
      if (freed > WORTH_A_SWEEP * sample.size()) {
        begin();
      }
    }
    Slab slab = next();
    if (slab != null) {
      collect(allocator.evictable(slab));
    }
    return slab != null || freed > 0;
  }

  /** Returns how many it freed. An owner may hold on to an expired entry, to report it. */
  private int collect(List<Slot> slots) {
    Namespaces namespaces = context.namespaces();
    long now = context.clock().millis();
    var freed = new AtomicInteger();
    for (Slot slot : slots) {
      entries.visit(
          slot,
          namespaces,
          entry -> {
            if (entry.item().isExpired(now) || namespaces.of(entry.item()) == null) {
              evictor.evict(entry, Loss.EXPIRED, /* forced= */ false);
              freed.addAndGet(entry.isPresent() ? 0 : 1);
            }
          });
    }
    return freed.get();
  }

  private synchronized boolean isSampleDue() {
    long closings = context.namespaces().closings();
    long second = context.clock().millis() / 1000;
    boolean isAsBefore = closings == closingsSeen && second == secondSeen;
    if (!unswept.isEmpty() || (isAsBefore && --evictionsUntilSample > 0)) {
      return false;
    }
    closingsSeen = closings;
    secondSeen = second;
    evictionsUntilSample = EVICTIONS_PER_SAMPLE;
    return true;
  }

  private synchronized void begin() {
    List<Slab> slabs = allocator.slabs();
    // Scattered, so that no insert meets a long run of live ones.
    slabs.sort(comparingLong(slab -> Hashes.mix(slab.salt, slab.id)));
    unswept.clear();
    unswept.addAll(slabs);
    evictionsUntilSample = 0; // by its end there may be as much again
  }

  private synchronized @Nullable Slab next() {
    return unswept.poll();
  }
}
