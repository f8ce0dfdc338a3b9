package io.spillway.navy.bighash;

import static io.spillway.navy.bighash.BucketTable.EMPTY;
import static java.util.Objects.requireNonNull;

import io.spillway.device.BufferPool;
import io.spillway.navy.engine.Completion;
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
import io.spillway.navy.engine.Prefetched;
import io.spillway.navy.engine.Slice;
import io.spillway.navy.scheduler.Job;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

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
  private static final Logger LOG = LoggerFactory.getLogger(BigHash.class);

  private static final int LOCK_STRIPES = 256;

  private final Extent extent;
  private final int bucketBytes;
  private final int buckets;
  private final BucketTable table;
  private final EngineContext context;
  private final Losses losses;
  private final Stripe[] stripes = new Stripe[LOCK_STRIPES];

  /** Each change holds a place in the driver's backlog, which bounds them. */
  private final Map<Integer, List<Change>> pending = new ConcurrentHashMap<>();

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
    Arrays.setAll(stripes, i -> new Stripe());
  }

  @Override
  public boolean couldExist(long hash) {
    return table.couldContain(bucketOf(hash), hash);
  }

  @Override
  public <T> @Nullable T lookup(Key key, Function<Item, T> reader) {
    return lookup(key, Prefetched.NONE, reader);
  }

  @Override
  public boolean prefetch(long hash, Consumer<Prefetched> then) {
    return couldExist(hash) && extent.prefetch(offset(bucketOf(hash)), bucketBytes, then);
  }

  @Override
  public <T> @Nullable T lookup(Key key, Prefetched prefetched, Function<Item, T> reader) {
    if (!couldExist(key.hash())) {
      return null;
    }
    int bucket = bucketOf(key.hash());
    ByteBuffer ahead = prefetched.at(extent, offset(bucket));
    if (ahead != null && isCurrent(ahead, table.state(bucket))) {
      return find(ahead, key, reader);
    }
    ByteBuffer bytes = BufferPool.acquire(bucketBytes);
    try {
      return read(bucket, bytes) ? find(bytes, key, reader) : null;
    } finally {
      BufferPool.release(bytes);
    }
  }

  private <T> @Nullable T find(ByteBuffer bucket, Key key, Function<Item, T> reader) {
    Item item = Bucket.find(bucket, key);
    if (item == null) {
      return null;
    }
    hits.increment();
    return reader.apply(item);
  }

  /**
   * A bucket's first change sends a job to the back of the write queue, and all changes that have
   * joined it by the time it runs share one read and one write.
   */
  @Override
  public void write(Key key, @Nullable Item item, Completion completion) {
    if (item == null && !couldExist(key.hash())) {
      completion.complete(null);
      return;
    }
    int bucket = bucketOf(key.hash());
    var change = new Change(key, item == null ? null : item.copy(), completion);
    if (pending.merge(bucket, List.of(change), BigHash::concat).size() == 1) {
      long jobHash = Hashes.mix(bucket, buckets);
      context
          .scheduler()
          .submit(
              Job.of(
                  Job.Type.WRITE,
                  jobHash,
                  () -> applyAndComplete(bucket, requireNonNull(pending.remove(bucket)))));
    }
  }

  @Override
  public @Nullable Loss insert(Key key, Item item) {
    var loss = new AtomicReference<Loss>();
    applyAndComplete(bucketOf(key.hash()), List.of(new Change(key, item, loss::set)));
    return loss.get();
  }

  @Override
  public void remove(Key key) {
    if (couldExist(key.hash())) {
      apply(bucketOf(key.hash()), List.of(new Change(key, null, failure -> {})));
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
  public void scan(Namespace namespace, Slice slice, Consumer<Item> visitor) {
    ByteBuffer bytes = BufferPool.acquire(bucketBytes);
    try {
      for (int bucket = bucketOf(slice.first()); bucket <= bucketOf(slice.last()); bucket++) {
        if (read(bucket, bytes.limit(bucketBytes))) {
          Bucket.items(bytes).forEach(visitor);
        }
      }
    } finally {
      BufferPool.release(bytes);
    }
  }

  @Override
  public void flush() {} // a change is written before it completes

  @Override
  public Durable durable() {
    return new BigHashLog(table);
  }

  @Override
  public long entries() {
    return table.items();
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

  /** Reads and verifies a bucket, or returns false if it is empty or lost. */
  private boolean read(int bucket, ByteBuffer into) {
    boolean isEvicting = stripe(bucket).evicting == bucket;
    long state = table.state(bucket);
    if (state == EMPTY || (!isEvicting && load(bucket, state, into) == null)) {
      return state != EMPTY;
    }
    stripe(bucket).lock.lock();
    try {
      return readLocked(bucket, into) != EMPTY;
    } finally {
      stripe(bucket).lock.unlock();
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
    if (!extent.read(offset(bucket), into.position(0))) {
      return Loss.IO_ERROR;
    }
    return isCurrent(into, state) ? null : Loss.CORRUPT;
  }

  private static boolean isCurrent(ByteBuffer bucket, long state) {
    return state != EMPTY && Bucket.verify(bucket, BucketTable.generation(state));
  }

  private long offset(int bucket) {
    return (long) bucket * bucketBytes;
  }

  private void applyAndComplete(int bucket, List<Change> changes) {
    Loss loss = Loss.NO_SPACE;
    try {
      loss = apply(bucket, changes);
    } catch (RuntimeException | Error e) {
      losses.add(loss, table.forget(bucket));
      throw e;
    } finally {
      for (Change change : changes) {
        Loss failure = change.item == null ? null : change.crowdedOut ? Loss.EVICTED : loss;
        if (change.item != null && failure == null) {
          change.key.namespace().small().add(change.item.sizeBytes(), change.item.sizeBytes());
          bytesInserted.add(change.item.payloadBytes());
        }
        try {
          change.completion.complete(failure);
        } catch (RuntimeException | Error e) {
          LOG.error("A write to flash failed to complete", e);
        }
      }
    }
  }

  /** Returns null, or why the new items were not stored. The old ones are gone either way. */
  private @Nullable Loss apply(int bucket, List<Change> changes) {
    Stripe stripe = stripe(bucket);
    ByteBuffer bytes = BufferPool.acquire(bucketBytes);
    stripe.lock.lock();
    try {
      long state = readLocked(bucket, bytes);
      BooleanSupplier eviction =
          () -> {
            stripe.evicting = bucket;
            return table.state(bucket) == state;
          };
      var edit =
          new BucketEdit(
              state == EMPTY ? new ArrayList<>() : Bucket.items(bytes),
              context.namespaces(),
              eviction);
      boolean changed = false;
      for (Change change : changes) {
        changed |= edit.remove(change.key) || change.item != null;
      }
      if (!changed) {
        return null;
      }
      edit.dropDead(context.clock().millis());
      for (Change change : changes) {
        change.crowdedOut =
            change.item != null && !edit.add(change.item, bucketBytes - Bucket.HEADER_BYTES);
      }
      return write(bucket, state, edit.items());
    } finally {
      stripe.evicting = Stripe.NO_BUCKET;
      stripe.lock.unlock();
      BufferPool.release(bytes);
    }
  }

  private @Nullable Loss write(int bucket, long state, List<Item> items) {
    int generation = generations.incrementAndGet();
    ByteBuffer bytes = BufferPool.acquire(bucketBytes);
    try {
      Bucket.write(bytes, generation, items);
      if (!items.isEmpty() && !extent.write(offset(bucket), bytes)) {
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

  private Stripe stripe(int bucket) {
    return stripes[bucket % LOCK_STRIPES];
  }

  private static List<Change> concat(List<Change> earlier, List<Change> later) {
    return Stream.concat(earlier.stream(), later.stream()).toList();
  }

  private static final class Change {
    final Key key;
    final @Nullable Item item;
    final Completion completion;
    boolean crowdedOut;

    Change(Key key, @Nullable Item item, Completion completion) {
      this.key = key;
      this.item = item;
      this.completion = completion;
    }
  }

  private static final class Stripe {
    static final int NO_BUCKET = -1;

    final ReentrantLock lock = new ReentrantLock();

    /** A bucket whose owners have been told of evictions that the device does not show yet. */
    volatile int evicting = NO_BUCKET;
  }
}
