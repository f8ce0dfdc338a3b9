package io.spillway.navy.slab;

import io.spillway.device.BufferPool;
import io.spillway.navy.engine.Durable;
import io.spillway.navy.engine.EngineContext;
import io.spillway.navy.engine.EngineStats;
import io.spillway.navy.engine.EntryLayout;
import io.spillway.navy.engine.Extent;
import io.spillway.navy.engine.Item;
import io.spillway.navy.engine.Key;
import io.spillway.navy.engine.Loss;
import io.spillway.navy.engine.Namespace;
import io.spillway.navy.index.Index;
import io.spillway.navy.index.IndexMemory;
import io.spillway.navy.index.IndexedEngine;
import io.spillway.navy.index.Location;
import io.spillway.navy.slab.SlabAllocator.Victims;
import io.spillway.navy.slab.SlabEntries.Entry;
import java.nio.ByteBuffer;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Items in slots of fitting size, overwritten in place, after the design of HBase's FlashCache.
 * With no log to clean it never writes an item twice, which suits memory; on a drive it means small
 * random writes.
 *
 * <p>Eviction runs on the thread that needs a slot, and stops neither readers nor other writers.
 */
public final class SlabCache extends IndexedEngine {
  private static final int SLABS = 256;
  private static final int MIN_SLAB_BYTES = 16 << 10;
  private static final int MAX_SLAB_BYTES = 8 << 20;
  private static final int PATIENT_ROUNDS = 8;
  private static final int MAX_ROUNDS = 32;

  private final Extent extent;
  private final EngineContext context;
  private final Evictor evictor;
  private final SlabAllocator allocator;
  private final SpareSlots spares;
  private final SlabEntries entries;
  private final GarbageSweep garbage;
  private final LongAdder hits = new LongAdder();
  private final LongAdder bytesInserted = new LongAdder();

  /** A pair's large engine, whose victims leave the cache. */
  public SlabCache(Extent extent, IndexMemory memory, EngineContext context) {
    this(
        extent,
        memory,
        context,
        (namespace, isCopy) -> namespace.large(),
        (victim, cause, forced) ->
            context.namespaces().release(victim.item(), cause, forced, victim::remove));
  }

  public SlabCache(
      Extent extent,
      IndexMemory memory,
      EngineContext context,
      Accounts accounts,
      Evictor evictor) {
    super(
        new Index(memory, wholeSlabBytes(extent.sizeBytes()), /* hasMarks= */ true),
        context.losses());
    int slabBytes = slabBytes(extent.sizeBytes());
    int slabs = Math.toIntExact(extent.sizeBytes() / slabBytes);
    this.extent = extent;
    this.context = context;
    this.evictor = evictor;
    int alignmentBytes = Math.max(index.alignmentBytes(), extent.alignmentBytes());
    allocator = new SlabAllocator(slabs, slabBytes, alignmentBytes, context.random().nextLong());
    spares = new SpareSlots(allocator);
    entries = new SlabEntries(extent, index, allocator, accounts, context.losses());
    garbage = new GarbageSweep(allocator, entries, evictor, context);
  }

  /** The size of a slab in so much space, and so of the largest entry. */
  public static int slabBytes(long spaceBytes) {
    long floor = Math.min(MIN_SLAB_BYTES, spaceBytes / 4);
    return (int) Math.max(floor, Math.min(MAX_SLAB_BYTES, spaceBytes / SLABS)) & -4096;
  }

  @Override
  public <T> @Nullable T lookup(Key key, Function<Item, T> reader) {
    return entries.search(
        key.hash(),
        key.namespace(),
        item -> item.hasKey(key),
        entry -> {
          hits.increment();
          entry.warm(key.hits());
          return reader.apply(entry.item());
        });
  }

  /** Like a lookup, but it counts as no hit and lets the action change the item's standing. */
  public <T> @Nullable T inspect(Key key, Function<Resident, T> action) {
    return entries.search(key.hash(), key.namespace(), item -> item.hasKey(key), action::apply);
  }

  @Override
  public void credit(Key key) {
    for (long location : index.find(key.hash())) {
      Slot slot = entries.slotOf(location);
      if (slot != null) {
        slot.slab().warm(slot.index(), key.hits());
      }
    }
  }

  @Override
  public @Nullable Loss insert(Key key, Item item) {
    return insert(key, item, /* isCopy= */ false);
  }

  /** Inserts an item, noting whether a lower tier has it too. */
  public @Nullable Loss insert(Key key, Item item, boolean isCopy) {
    SizeClass sizeClass = classFor(item);
    Slot slot = sizeClass == null ? null : allocate(sizeClass);
    Loss loss = sizeClass == null ? Loss.TOO_LARGE : Loss.NO_SPACE;
    if (slot != null) {
      try {
        loss = write(slot, key, item) ? publish(key, item, slot, isCopy) : Loss.IO_ERROR;
      } finally {
        conclude(slot, item, /* isStored= */ loss == null);
      }
    }
    if (loss != null) {
      remove(key);
    }
    return loss;
  }

  @Override
  public boolean tryInsert(Key key, Item item) {
    SizeClass sizeClass = extent.isInMemory() ? classFor(item) : null;
    Slot slot = sizeClass == null ? null : spares.take(sizeClass);
    if (slot == null) {
      return false;
    }
    boolean isStored = false;
    try {
      isStored = write(slot, key, item) && entries.tryAddFirst(key, item, slot);
      return isStored;
    } finally {
      conclude(slot, item, isStored);
    }
  }

  @Override
  public void remove(Key key) {
    for (boolean isGone = tryRemove(key); !isGone; ) {
      isGone = inspect(key, Resident::remove) == null;
    }
  }

  @Override
  protected int unindexAll(long hash, Namespace owner) {
    return entries.unindexAll(hash, owner);
  }

  @Override
  protected void visitAll(long prefix, Namespace namespace, Consumer<Item> visitor) {
    entries.search(
        prefix,
        namespace,
        item -> {
          visitor.accept(item);
          return false;
        },
        entry -> entry);
  }

  @Override
  public void flush() {} // an item is written before it is indexed

  @Override
  public Durable durable() {
    return new SlabCacheLog(index, allocator, entries);
  }

  @Override
  public EngineStats stats() {
    return new EngineStats(
        index.size(),
        context.namespaces().sum(entries::bytesOf),
        hits.sum(),
        bytesInserted.sum(),
        extent.bytesWritten(),
        index.memoryBytes() + allocator.slabs().stream().mapToLong(Slab::memoryBytes).sum());
  }

  private static long wholeSlabBytes(long spaceBytes) {
    return spaceBytes - spaceBytes % slabBytes(spaceBytes);
  }

  private @Nullable SizeClass classFor(Item item) {
    return item.key().remaining() > Item.MAX_KEY_BYTES
        ? null
        : allocator.classFor((long) item.sizeBytes() + EntryLayout.CHECKSUM_BYTES);
  }

  private void conclude(Slot slot, Item item, boolean isStored) {
    if (isStored) {
      slot.written();
      bytesInserted.add(item.payloadBytes());
    } else {
      allocator.free(slot);
    }
  }

  private @Nullable Slot allocate(SizeClass sizeClass) {
    Slot slot = allocator.allocate(sizeClass);
    for (int round = 0; slot == null && round < MAX_ROUNDS && garbage.advance(); round++) {
      slot = allocator.allocate(sizeClass);
    }
    for (int round = 0; slot == null && round < MAX_ROUNDS; round++) {
      evict(sizeClass, round >= PATIENT_ROUNDS);
      slot = allocator.allocate(sizeClass);
    }
    return slot;
  }

  private void evict(SizeClass needy, boolean forced) {
    Victims victims = allocator.victims(needy);
    long now = context.clock().millis();
    try {
      if (victims.draining() != null || forced) {
        spares.recall();
      }
      for (Slot slot : victims.slots()) {
        entries.visit(
            slot,
            context.namespaces(),
            victim ->
                evictor.evict(
                    victim, victim.item().isExpired(now) ? Loss.EXPIRED : Loss.EVICTED, forced));
      }
    } finally {
      if (victims.draining() != null) {
        allocator.drained(victims.draining());
      }
    }
  }

  private boolean write(Slot slot, Key key, Item item) {
    slot.slab().resetHeat(slot.index(), Math.min(key.hits(), Location.MAX_HITS));
    ByteBuffer bytes =
        BufferPool.acquire(EntryLayout.entryBytes(item.sizeBytes(), extent.alignmentBytes()));
    try {
      EntryLayout.write(bytes, item, slot.salt(), slot.offset());
      return extent.write(slot.offset(), bytes);
    } finally {
      BufferPool.release(bytes);
    }
  }

  /** Indexes a slot in place of the key's old one, evicting if the index is at its limit. */
  private @Nullable Loss publish(Key key, Item item, Slot slot, boolean isCopy) {
    int siblings = index.find(key.hash()).length;
    Entry old =
        siblings == 0
            ? null
            : entries.search(
                key.hash(), key.namespace(), stored -> stored.hasKey(key), entry -> entry);
    if (old == null && siblings >= MAX_SIBLINGS) {
      return Loss.HASH_COLLISION;
    }
    for (int round = 0; round < PATIENT_ROUNDS; round++) {
      if (entries.add(key, item, slot, isCopy, old)) {
        return null;
      } else if (index.size() == 0) {
        break; // other indexes have all the memory, and no eviction here would free any
      }
      evict(slot.slab().sizeClass, /* forced= */ true);
    }
    return Loss.INDEX_FULL;
  }
}
