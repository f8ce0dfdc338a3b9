package io.spillway.navy.blockcache;

import io.spillway.navy.blockcache.Reclaimer.Urgency;
import io.spillway.navy.engine.Durable;
import io.spillway.navy.engine.EngineContext;
import io.spillway.navy.engine.EngineStats;
import io.spillway.navy.engine.EntryLayout;
import io.spillway.navy.engine.EntryLayout.Frame;
import io.spillway.navy.engine.Extent;
import io.spillway.navy.engine.Item;
import io.spillway.navy.engine.Key;
import io.spillway.navy.engine.Loss;
import io.spillway.navy.engine.Namespace;
import io.spillway.navy.engine.Prefetched;
import io.spillway.navy.index.Index;
import io.spillway.navy.index.IndexMemory;
import io.spillway.navy.index.IndexedEngine;
import io.spillway.navy.index.Location;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A log of entries in equal regions, with an index in memory. A hit costs one read. */
public final class BlockCache extends IndexedEngine {

  private static final int INDEX_FULL_ATTEMPTS = 3;

  private final Extent extent;
  private final Regions regions;
  private final Entries entries;
  private final BlockCacheLog log;
  private final EvictionPolicy policy;
  private final HitBuffer hitBuffer;
  private final Lanes lanes;
  private final Reclaimer reclaimer;
  private final LongAdder hits = new LongAdder();
  private final LongAdder bytesInserted = new LongAdder();

  public BlockCache(
      Extent extent,
      int regionBytes,
      Eviction eviction,
      IndexMemory memory,
      EngineContext context) {
    super(
        new Index(memory, extent.sizeBytes() / regionBytes * regionBytes, eviction.kind().isRipq()),
        context.losses());
    int regionCount = Math.toIntExact(extent.sizeBytes() / regionBytes);
    this.extent = extent;
    policy = eviction.start(index, regionCount, regionBytes, context.random().nextLong());
    regions = new Regions(regionCount, regionBytes, policy, context);
    hitBuffer = new HitBuffer(index, regions, policy);
    log = new BlockCacheLog(index, regions, policy, eviction.kind(), context.scheduler());
    entries = new Entries(extent, index, regions, context.losses());
    lanes = new Lanes(extent, regions, policy, context.scheduler(), index.alignmentBytes());
    reclaimer = new Reclaimer(extent, index, regions, entries, lanes, policy, hitBuffer, context);
  }

  @Override
  public <T> @Nullable T lookup(Key key, Function<Item, T> reader) {
    return lookup(key, Prefetched.NONE, reader);
  }

  @Override
  public boolean prefetch(long hash, Consumer<Prefetched> then) {
    return entries.prefetch(hash, then);
  }

  @Override
  public <T> @Nullable T lookup(Key key, Prefetched prefetched, Function<Item, T> reader) {
    var match =
        new Predicate<Item>() {
          @Nullable T result;

          @Override
          public boolean test(Item item) {
            if (!item.hasKey(key)) {
              return false;
            }
            hits.increment();
            result = reader.apply(item);
            return true;
          }
        };
    long location = entries.search(key.hash(), key.namespace(), prefetched, match);
    if (location != Location.NONE && key.hits() > 0) {
      hitBuffer.add(key.hash(), location, key.hits());
    }
    return match.result;
  }

  @Override
  public void credit(Key key) {
    for (long location : index.find(key.hash())) {
      hitBuffer.add(key.hash(), location, key.hits());
    }
  }

  @Override
  public @Nullable Loss insert(Key key, Item item) {
    Loss loss = fits(item) ? append(key, item) : Loss.TOO_LARGE;
    if (loss != null) {
      remove(key);
    }
    return loss;
  }

  @Override
  public boolean tryInsert(Key key, Item item) {
    if (!fits(item)) {
      return false;
    }
    int hits = policy.hitsOfNew(key.hash(), key.hits());
    Appender lane = laneOfNew(item, hits);
    Frame frame = Frame.of(item, index.alignmentBytes());
    long location = index.tryAddFirst(key.hash(), () -> lane.tryAppend(frame, hits));
    if (location != Location.NONE) {
      count(key, item, location);
    }
    return location != Location.NONE;
  }

  @Override
  public void remove(Key key) {
    if (tryRemove(key)) {
      return;
    }
    for (long location; (location = locate(key)) != Location.NONE; ) {
      entries.unindex(key.hash(), location, key.namespace()); // unless a reclaim has moved it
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
        });
  }

  @Override
  public void flush() {
    hitBuffer.drain();
    lanes.flush();
    log.flush();
  }

  @Override
  public Durable durable() {
    return log;
  }

  @Override
  public EngineStats stats() {
    return new EngineStats(
        index.size(),
        regions.liveBytes(),
        hits.sum(),
        bytesInserted.sum(),
        extent.bytesWritten(),
        index.memoryBytes() + policy.memoryBytes());
  }

  private boolean fits(Item item) {
    return item.key().remaining() <= Item.MAX_KEY_BYTES
        && item.value().remaining() <= regions.regionBytes()
        && entryBytes(item) <= regions.regionBytes();
  }

  private int entryBytes(Item item) {
    return EntryLayout.entryBytes(item.sizeBytes(), index.alignmentBytes());
  }

  private Appender laneOfNew(Item item, int hits) {
    return lanes.of(policy.laneOfNew(Location.withHits(Location.of(0, entryBytes(item)), hits)));
  }

  /** Appends and indexes, reclaiming whatever runs out: regions, or memory for the index. */
  private @Nullable Loss append(Key key, Item item) {
    int hits = policy.hitsOfNew(key.hash(), key.hits());
    int indexFull = 0;
    for (int attempt = 0; attempt < regions.count() + 8; attempt++) {
      int siblings = index.find(key.hash()).length;
      long old = siblings == 0 ? Location.NONE : locate(key);
      if (old == Location.NONE && siblings >= MAX_SIBLINGS) {
        return Loss.HASH_COLLISION;
      }
      Appender.Result result =
          laneOfNew(item, hits)
              .append(item, hits, /* mayUseReserve= */ false, to -> publish(key, item, old, to));
      if (result == Appender.Result.INDEXED) {
        reclaimer.refillSoon();
        return null;
      } else if (result == Appender.Result.NO_REGION) {
        reclaimer.makeRoom(attempt < regions.count() ? Urgency.NORMAL : Urgency.FORCED);
      } else if (old == Location.NONE) {
        if (++indexFull == INDEX_FULL_ATTEMPTS) {
          return Loss.INDEX_FULL;
        }
        reclaimer.reclaim(Urgency.FORCED);
      }
    }
    return Loss.NO_SPACE;
  }

  private boolean publish(Key key, Item item, long old, long location) {
    boolean indexed =
        old == Location.NONE
            ? index.add(key.hash(), location)
            : entries.replace(key.hash(), old, location, key.namespace());
    if (indexed) {
      count(key, item, location);
    }
    return indexed;
  }

  private void count(Key key, Item item, long location) {
    bytesInserted.add(item.payloadBytes());
    key.namespace().large().add(entryBytes(item), Location.weight(location));
    policy.inserted(location, entryBytes(item));
  }

  private long locate(Key key) {
    return entries.search(key.hash(), key.namespace(), item -> item.hasKey(key));
  }
}
