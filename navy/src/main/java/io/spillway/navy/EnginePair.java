package io.spillway.navy;

import io.spillway.navy.bighash.BigHash;
import io.spillway.navy.blockcache.BlockCache;
import io.spillway.navy.engine.Completion;
import io.spillway.navy.engine.Durable;
import io.spillway.navy.engine.Engine;
import io.spillway.navy.engine.EngineContext;
import io.spillway.navy.engine.EngineStats;
import io.spillway.navy.engine.Extent;
import io.spillway.navy.engine.Item;
import io.spillway.navy.engine.Key;
import io.spillway.navy.engine.Loss;
import io.spillway.navy.engine.Namespace;
import io.spillway.navy.engine.Prefetched;
import io.spillway.navy.engine.Slice;
import io.spillway.navy.engine.Usage;
import io.spillway.navy.index.IndexMemory;
import io.spillway.navy.slab.SlabCache;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A BlockCache or a SlabCache, and perhaps a BigHash, on one share of a device. An insert goes to
 * one of them by size; every other call asks both, since it cannot know the size.
 */
final class EnginePair implements Tier {
  private static final Logger LOG = LoggerFactory.getLogger(EnginePair.class);

  private final PairConfig config;
  private final EngineContext context;
  private final Engine large;
  private final @Nullable Engine small;
  private final Gate gate;
  private final List<Durable> durables;
  private final AtomicBoolean warnedOfSize = new AtomicBoolean();

  EnginePair(
      PairConfig config, Engine large, @Nullable Engine small, Gate gate, EngineContext context) {
    this.config = config;
    this.large = large;
    this.small = small;
    this.gate = gate;
    this.context = context;
    durables = small == null ? List.of(large.durable()) : List.of(large.durable(), small.durable());
  }

  static EnginePair on(
      Extent extent, PairConfig config, IndexMemory memory, Gate gate, EngineContext context) {
    Extent largeExtent = extent.slice(0, config.largeBytes());
    Extent smallExtent = extent.slice(config.largeBytes(), config.smallBytes());
    Engine large =
        config.slabs()
            ? new SlabCache(largeExtent, memory, context)
            : new BlockCache(
                largeExtent, config.effectiveRegionBytes(), config.eviction(), memory, context);
    Engine small =
        config.smallBytes() == 0
            ? null
            : new BigHash(smallExtent, config.bucketBytes(), config.bloomBytes(), context);
    return new EnginePair(config, large, small, gate, context);
  }

  String name() {
    return config.name();
  }

  EngineContext context() {
    return context;
  }

  @Override
  public boolean couldExist(long hash) {
    return large.couldExist(hash) || (small != null && small.couldExist(hash));
  }

  /** Exact. It reads the device only where a filter or a weak hash leaves a doubt. */
  boolean holds(Key key) {
    return (!Key.isWeak(key.hash()) && large.couldExist(key.hash()))
        || lookup(key, Item::hash) != null;
  }

  <T> @Nullable T lookup(Key key, Function<Item, T> reader) {
    return lookup(key, Prefetched.NONE, reader);
  }

  boolean prefetch(long hash, Consumer<Prefetched> then) {
    return large.prefetch(hash, then) || (small != null && small.prefetch(hash, then));
  }

  <T> @Nullable T lookup(Key key, Prefetched prefetched, Function<Item, T> reader) {
    T result = large.lookup(key, prefetched, reader);
    return result != null || small == null ? result : small.lookup(key, prefetched, reader);
  }

  @Override
  public void credit(Key key) {
    large.credit(key);
  }

  @Override
  public boolean acceptsInserts() {
    return gate.health().acceptsInserts();
  }

  /** The large engine goes first, since only the small one completes later. */
  @Override
  public void write(Key key, @Nullable Item item, Purpose purpose, Completion completion) {
    Loss refusal = item == null ? null : gate.judge(item, purpose);
    Item admitted = refusal == null ? item : null;
    if (small != null && admitted != null && isSmall(admitted)) {
      large.remove(key);
      small.write(key, admitted, completion);
      return;
    }
    if (admitted == null) {
      large.remove(key);
    }
    Loss loss = admitted == null ? refusal : insertLarge(key, admitted);
    if (small == null) {
      completion.complete(loss);
    } else {
      small.write(key, null, none -> completion.complete(loss));
    }
  }

  /** Inserts at once, and returns null or why it could not. The old item is gone either way. */
  @Nullable Loss insert(Key key, Item item, Purpose purpose) {
    Loss refusal = gate.judge(item, purpose);
    if (refusal != null) {
      remove(key);
      return refusal;
    } else if (small != null && isSmall(item)) {
      large.remove(key);
      return small.insert(key, item);
    } else if (small != null) {
      small.remove(key);
    }
    return insertLarge(key, item);
  }

  @Override
  public boolean tryInsert(Key key, Item item) {
    return gate.isOpen()
        && (small == null || !(isSmall(item) || small.couldExist(key.hash())))
        && large.tryInsert(key, item);
  }

  void remove(Key key) {
    large.remove(key);
    if (small != null) {
      small.remove(key);
    }
  }

  @Override
  public boolean tryRemove(Key key) {
    return large.tryRemove(key) && (small == null || small.tryRemove(key));
  }

  @Override
  public boolean forget(Key key, Loss cause) {
    large.forget(key, cause);
    if (small != null) {
      small.forget(key, cause);
    }
    return true;
  }

  @Override
  public void scan(Namespace namespace, Slice slice, Consumer<Item> visitor) {
    large.scan(namespace, slice, visitor);
    if (small != null) {
      small.scan(namespace, slice, visitor);
    }
  }

  void flush() {
    large.flush();
  }

  List<Durable> durables() {
    return durables;
  }

  /** An engine that a crash has emptied holds nothing of any namespace, whatever was recorded. */
  void correctUsage() {
    if (large.entries() == 0) {
      context.namespaces().forEach(namespace -> namespace.large().restore(Usage.Figures.NONE));
    }
  }

  @Override
  public long entries() {
    return large.entries() + (small == null ? 0 : small.entries());
  }

  PairStats stats() {
    return new PairStats(
        name(),
        config.sizeBytes(),
        small == null ? EngineStats.NONE : small.stats(),
        large.stats(),
        context.losses().snapshot());
  }

  private boolean isSmall(Item item) {
    return item.payloadBytes() <= config.smallMaxBytes();
  }

  private @Nullable Loss insertLarge(Key key, Item item) {
    Loss loss = large.insert(key, item);
    if (loss == Loss.TOO_LARGE && !warnedOfSize.getAndSet(true)) {
      LOG.warn(
          "An entry with a key of {} bytes and a value of {} bytes is too large to spill, and was"
              + " dropped. The limits are {} bytes for a key and {} for an entry: for larger entries"
              + " raise {}. Further ones are only counted.",
          item.key().remaining(),
          item.value().remaining(),
          Item.MAX_KEY_BYTES,
          config.largestEntryBytes(),
          name().equals(NavyConfig.OFF_HEAP)
              ? "spillway.offheap.size"
              : "the size"
                  + (config.slabs() ? "" : " or the region-size")
                  + " of engine pair '"
                  + name()
                  + "'");
    }
    return loss;
  }
}
