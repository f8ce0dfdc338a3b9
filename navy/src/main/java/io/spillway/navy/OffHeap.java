package io.spillway.navy;

import io.spillway.device.MemoryDevice;
import io.spillway.navy.admission.AdmissionPolicy;
import io.spillway.navy.engine.DeviceHealth;
import io.spillway.navy.engine.EngineContext;
import io.spillway.navy.engine.Extent;
import io.spillway.navy.engine.Loss;
import io.spillway.navy.engine.Namespace;
import io.spillway.navy.engine.Range;
import io.spillway.navy.index.IndexMemory;
import io.spillway.navy.slab.Resident;
import io.spillway.navy.slab.SlabCache;
import java.io.IOException;
import java.util.List;

/**
 * The off-heap tier: a SlabCache on a memory device. It is an engine pair by itself to a namespace
 * that has no flash, and the upper half of a {@link Chain} to any other.
 */
final class OffHeap {

  private final MemoryDevice device;
  private final DeviceHealth health;
  final SlabCache slabs;
  final EnginePair pair;

  private final List<Chain> chains;

  /** Chains itself to each of the flash pairs. */
  OffHeap(long sizeBytes, List<EnginePair> flash, IndexMemory memory, EngineContext context) {
    health = new DeviceHealth(context.clock());
    device = new MemoryDevice(sizeBytes);
    var extent = new Extent(device, health, List.of(new Range(0, sizeBytes)));
    slabs =
        new SlabCache(
            extent,
            memory,
            context,
            (namespace, isCopy) -> isCopy ? namespace.offHeapCopies() : namespace.offHeap(),
            this::evict);
    // Only tests go below a pair's least size, to force demotions.
    long nominalBytes = Math.max(sizeBytes, PairConfig.MIN_BYTES);
    PairConfig config = PairConfig.of(NavyConfig.OFF_HEAP, nominalBytes).withSlabs();
    pair = new EnginePair(config, slabs, null, new Gate(health, AdmissionPolicy.ALL), context);
    chains = flash.stream().map(lower -> new Chain(slabs, pair, lower)).toList();
  }

  /** Takes all of the memory now, or throws {@link IllegalArgumentException}. */
  void reserve() {
    try {
      device.reserve();
    } catch (IOException e) {
      throw new IllegalArgumentException(
          "too little of this JVM's direct memory is free for spillway.offheap.size. Raise -XX:MaxDirectMemorySize, now %dm, to hold all that uses it. A closed manager's share is free only after a garbage collection"
              .formatted(IndexMemory.directMemoryLimitBytes() >> 20),
          e);
    }
  }

  Tier tierOf(Namespace namespace) {
    return namespace.hasFlash() ? chains.get(namespace.pair()) : pair;
  }

  void close() throws IOException {
    health.close();
    device.close();
  }

  private void evict(Resident victim, Loss cause, boolean forced) {
    Namespace owner = pair.context().namespaces().of(victim.item());
    if (owner != null && owner.hasFlash()) {
      chains.get(owner.pair()).demote(victim, owner, cause, forced);
    } else {
      pair.context().namespaces().release(victim.item(), cause, forced, victim::remove);
    }
  }
}
