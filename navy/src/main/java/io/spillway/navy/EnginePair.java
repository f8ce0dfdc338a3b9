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
import io.spillway.navy.engine.Scan;
import io.spillway.navy.index.IndexMemory;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A BlockCache, and perhaps a BigHash, on one share of the device. An insert goes to one of them by
 * size; every other call asks both, since it cannot know the size. It keeps the contract of {@link
 * Engine}.
 */
final class EnginePair {
  private static final Logger LOG = LoggerFactory.getLogger(EnginePair.class);

  private final PairConfig config;
  private final EngineContext context;
  private final Engine large;
  private final @Nullable Engine small;
  private final AtomicBoolean warnedOfSize = new AtomicBoolean();

  EnginePair(PairConfig config, Extent extent, IndexMemory memory, EngineContext context) {
    this.config = config;
    this.context = context;
    Extent largeExtent = extent.slice(0, config.largeBytes());
    Extent smallExtent = extent.slice(config.largeBytes(), config.smallBytes());
    large =
        new BlockCache(
            largeExtent, config.effectiveRegionBytes(), config.eviction(), memory, context);
    small =
        config.smallBytes() == 0
            ? null
            : new BigHash(smallExtent, config.bucketBytes(), config.bloomBytes(), context);
  }

  String name() {
    return config.name();
  }

  EngineContext context() {
    return context;
  }

  boolean couldExist(long hash) {
    return large.couldExist(hash) || (small != null && small.couldExist(hash));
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

  void credit(Key key) {
    large.credit(key);
  }

  /** The large engine goes first, since only the small one completes later. */
  void write(Key key, @Nullable Item item, Completion completion) {
    if (small != null && item != null && item.payloadBytes() <= config.smallMaxBytes()) {
      large.remove(key);
      small.write(key, item, completion);
      return;
    }
    large.write(
        key,
        item,
        loss -> {
          if (loss == Loss.TOO_LARGE && item != null) {
            warnOfSize(item);
          }
          if (small == null) {
            completion.complete(loss);
          } else {
            small.write(key, null, none -> completion.complete(loss));
          }
        });
  }

  /** Removes every item that the key matches. */
  void removeAll(Key key) {
    while (large.lookup(key, Item::hash) != null) {
      large.remove(key);
    }
    if (small != null) {
      small.remove(key);
    }
  }

  boolean tryRemove(Key key) {
    return large.tryRemove(key) && (small == null || small.tryRemove(key));
  }

  void forget(Key key, Loss cause) {
    large.forget(key, cause);
    if (small != null) {
      small.forget(key, cause);
    }
  }

  Scan scan(Namespace namespace) {
    return small == null
        ? large.scan(namespace)
        : large.scan(namespace).then(small.scan(namespace));
  }

  void flush() {
    large.flush();
  }

  List<Durable> durables() {
    return small == null ? List.of(large.durable()) : List.of(large.durable(), small.durable());
  }

  long entries() {
    return large.stats().entries() + (small == null ? 0 : small.stats().entries());
  }

  PairStats stats() {
    return new PairStats(
        name(),
        config.sizeBytes(),
        small == null ? EngineStats.NONE : small.stats(),
        large.stats(),
        context.losses().snapshot());
  }

  private void warnOfSize(Item item) {
    if (!warnedOfSize.getAndSet(true)) {
      LOG.warn(
          "An entry with a key of {} bytes and a value of {} bytes is too large for flash, and was"
              + " dropped. Engine pair '{}' takes keys of {} bytes and entries of {} bytes: for"
              + " larger entries raise its size or its region-size. Further ones are only counted.",
          item.key().remaining(),
          item.value().remaining(),
          name(),
          Item.MAX_KEY_BYTES,
          config.effectiveRegionBytes());
    }
  }
}
