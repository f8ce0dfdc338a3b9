package io.spillway.navy.bighash;

import static io.spillway.navy.bighash.BucketTable.EMPTY;

import io.spillway.device.BufferPool;
import io.spillway.navy.engine.Durable;
import io.spillway.navy.engine.Engine;
import io.spillway.navy.engine.EngineContext;
import io.spillway.navy.engine.EngineStats;
import io.spillway.navy.engine.Extent;
import io.spillway.navy.engine.Hashes;
import io.spillway.navy.engine.Item;
import io.spillway.navy.engine.Key;
import io.spillway.navy.engine.Loss;
import io.spillway.navy.engine.Losses;
import io.spillway.navy.engine.Namespace;
import io.spillway.navy.engine.Scan;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A hash table on the device, with no index in memory. A miss costs no I/O but for the filter's
 * false positives, and a hit one read. Every change rewrites a whole bucket, so a 100-byte item
 * wears the drive some 40 times its size.
 *
 * <p>Writers hold the bucket's lock. A reader takes none: it notes the generation, reads, and is
 * done if the bucket is intact and of that generation. If not, it has met either a write in
 * progress or damage, and reads once more under the lock to tell which.
 */
public final class BigHash implements Engine {
  private static final int LOCK_STRIPES = 256;

  private final Extent extent;
  private final int bucketBytes;
  private final int buckets;
  private final BucketTable table;
  private final EngineContext context;
  private final Losses losses;
  private final ReentrantLock[] locks = new ReentrantLock[LOCK_STRIPES];
  private final LongAdder hits = new LongAdder();
  private final LongAdder bytesInserted = new LongAdder();

  /** Starts at random, so what an earlier run wrote never passes. */
  private final AtomicInteger generations;

  public BigHash(Extent extent, int bucketBytes, int filterBytes, EngineContext context) {
    this.extent = extent;
    this.bucketBytes = bucketBytes;
    this.context = context;
    losses = context.losses();
    buckets = (int) Math.min(Integer.MAX_VALUE, extent.sizeBytes() / bucketBytes);
    table = new BucketTable(buckets, filterBytes);
    generations = new AtomicInteger(context.random().nextInt());
    Arrays.setAll(locks, i -> new ReentrantLock());
  }

  @Override
  public boolean couldExist(long hash) {
    return table.couldContain(bucketOf(hash), hash);
  }

  @Override
  public <T> @Nullable T lookup(Key key, Function<Item, T> reader) {
    if (!couldExist(key.hash())) {
      return null;
    }
    ByteBuffer bytes = BufferPool.acquire(bucketBytes);
    try {
      Item item = read(bucketOf(key.hash()), bytes) ? Bucket.find(bytes, key) : null;
      if (item == null) {
        return null;
      }
      hits.increment();
      return reader.apply(item);
    } finally {
      BufferPool.release(bytes);
    }
  }

  @Override
  public @Nullable Loss insert(Key key, Item item) {
    if (item.sizeBytes() > bucketBytes - Bucket.HEADER_BYTES) {
      remove(key);
      return Loss.TOO_LARGE;
    }
    Loss loss = change(key, item);
    if (loss == null) {
      key.namespace().small().add(item.sizeBytes(), item.sizeBytes());
      bytesInserted.add(item.payloadBytes());
    }
    return loss;
  }

  @Override
  public void remove(Key key) {
    if (couldExist(key.hash())) {
      change(key, null);
    }
  }

  @Override
  public boolean tryRemove(Key key) {
    return !couldExist(key.hash());
  }

  @Override
  public void forget(Key key, Loss cause) {
    if (couldExist(key.hash())) {
      losses.add(cause, table.forget(bucketOf(key.hash())));
    }
  }

  @Override
  public Scan scan(Namespace namespace) {
    return new Scan() {
      int bucket;

      @Override
      public List<Item> next() {
        List<Item> items = List.of();
        for (; items.isEmpty() && bucket < buckets && !namespace.small().isUntouched(); bucket++) {
          items = table.state(bucket) == EMPTY ? items : copyItems(bucket, namespace);
        }
        return items;
      }
    };
  }

  @Override
  public void flush() {} // every change is written at once

  @Override
  public Durable durable() {
    return new BigHashLog(table);
  }

  @Override
  public EngineStats stats() {
    return new EngineStats(
        table.items(),
        table.itemBytes(),
        hits.sum(),
        bytesInserted.sum(),
        extent.bytesWritten(),
        table.memoryBytes());
  }

  private List<Item> copyItems(int bucket, Namespace namespace) {
    ByteBuffer bytes = BufferPool.acquire(bucketBytes);
    try {
      List<Item> items = read(bucket, bytes) ? Bucket.items(bytes) : List.of();
      return items.stream()
          .filter(i -> i.namespace() == namespace.id())
          .map(Item::withoutValue)
          .toList();
    } finally {
      BufferPool.release(bytes);
    }
  }

  /** Reads and verifies a bucket, or returns false if it is empty or lost. */
  private boolean read(int bucket, ByteBuffer into) {
    long state = table.state(bucket);
    if (state == EMPTY || load(bucket, state, into) == null) {
      return state != EMPTY;
    }
    lock(bucket).lock();
    try {
      return readLocked(bucket, into) != EMPTY;
    } finally {
      lock(bucket).unlock();
    }
  }

  /** Returns the state of what it read. A bucket that cannot be read is forgotten. */
  private long readLocked(int bucket, ByteBuffer into) {
    long state = table.state(bucket);
    Loss loss = state == EMPTY ? null : load(bucket, state, into);
    if (loss == null) {
      return state;
    }
    losses.add(loss, table.forget(bucket));
    return EMPTY;
  }

  private @Nullable Loss load(int bucket, long state, ByteBuffer into) {
    if (!extent.read((long) bucket * bucketBytes, into.position(0))) {
      return Loss.IO_ERROR;
    }
    return Bucket.verify(into, BucketTable.generation(state)) ? null : Loss.CORRUPT;
  }

  /** Removes the key's item from its bucket, and adds the new one if there is one. */
  private @Nullable Loss change(Key key, @Nullable Item item) {
    int bucket = bucketOf(key.hash());
    ByteBuffer bytes = BufferPool.acquire(bucketBytes);
    lock(bucket).lock();
    try {
      long state = readLocked(bucket, bytes);
      var edit =
          new BucketEdit(
              state == EMPTY ? new ArrayList<>() : Bucket.items(bytes),
              context.namespaces(),
              () -> table.state(bucket) == state);
      if (!edit.remove(key) && item == null) {
        return null;
      }
      edit.dropDead(context.clock().millis());
      if (item != null) {
        edit.add(item, bucketBytes - Bucket.HEADER_BYTES);
      }
      return write(bucket, state, edit.items());
    } finally {
      lock(bucket).unlock();
      BufferPool.release(bytes);
    }
  }

  private @Nullable Loss write(int bucket, long state, List<Item> items) {
    int generation = generations.incrementAndGet();
    ByteBuffer bytes = BufferPool.acquire(bucketBytes);
    try {
      Bucket.write(bytes, generation, items);
      if (!items.isEmpty() && !extent.write((long) bucket * bucketBytes, bytes)) {
        losses.add(Loss.IO_ERROR, table.forget(bucket));
        return Loss.IO_ERROR;
      }
      return table.publish(bucket, state, generation, items) ? null : Loss.OVERLOADED;
    } finally {
      BufferPool.release(bytes);
    }
  }

  /** Buckets rise with hashes. */
  private int bucketOf(long hash) {
    return Hashes.scale(hash, buckets);
  }

  private ReentrantLock lock(int bucket) {
    return locks[bucket % LOCK_STRIPES];
  }
}
