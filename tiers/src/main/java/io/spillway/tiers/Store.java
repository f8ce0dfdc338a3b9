package io.spillway.tiers;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.spillway.navy.engine.Loss;
import io.spillway.navy.engine.Namespace;
import io.spillway.tiers.entry.Entry;
import io.spillway.tiers.heap.HeapLimit;
import io.spillway.tiers.heap.Node;
import io.spillway.tiers.lock.KeyLock;
import io.spillway.tiers.nvm.Lookups.Fill;
import io.spillway.tiers.nvm.NvmCache.Held;
import java.util.Collection;
import java.util.Iterator;
import java.util.concurrent.CompletableFuture;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/**
 * One cache's entries, in whichever tier they lie. Reads take no lock; writes go through a {@link
 * LockedKey}. Values are in the stored form of the store's codec.
 */
public final class Store {
  private static final int EXACT_COUNT_LIMIT = 1 << 14;

  private final StoreContext context;
  private final StoreConfig config;
  private final Loads loads;
  private final HitRecorder heapHits = new HitRecorder(64);
  private final HitRecorder offHeapHits = new HitRecorder(4);
  private final HitRecorder flashHits = new HitRecorder(4);

  @GuardedBy("this")
  private boolean closed;

  /**
   * Set when a persistent store begins to close. A writer reads it after it has its key's lock, and
   * the closer lists the locks after it has set it, so one of them sees the other.
   */
  private volatile boolean refusesWrites;

  /** Replaced under the monitor. */
  private volatile Contents contents;

  private volatile boolean recordsStats;

  Store(StoreContext context, StoreConfig config) {
    this.context = context;
    loads = new Loads(context.locks());
    this.config = config;
    contents = new Contents(context, config.heap(), nextNamespace());
  }

  /** The time that deadlines are compared with, in epoch milliseconds. */
  public long now() {
    return context.clock().millis();
  }

  /**
   * The stored value of a hit that needs no clock: it is on the heap, cannot expire, and is not
   * being timed. Null says nothing, but that {@link #get} has to decide.
   */
  public @Nullable Object quickHit(Object key) {
    Node node = recordsStats ? null : contents.heap.get(key);
    if (node == null || node.deadline() != Entry.NEVER) {
      return null;
    }
    node.recordHit();
    return node.value();
  }

  /** The key's live entry. One that is read from below moves up to the heap. */
  public @Nullable Entry get(Object key) {
    Contents current = contents;
    long start = recordsStats ? heapHits.start() : 0;
    Node node = current.heap.get(key);
    if (node != null || current.flash == null) {
      return hit(heapHits, start, unlessExpired(current, node));
    }
    start = recordsStats ? flashHits.start() : 0;
    Entry entry = current.flash.lookups().find(key, current.fillFor(key));
    if (entry instanceof Node) {
      Eviction.BY_READER.run(current);
    }
    return hit(flashHits, start, unlessExpired(current, entry));
  }

  /** Like {@link #get}, but the entry stays where it is and no hit is recorded. */
  public @Nullable Entry peek(Object key) {
    Contents current = contents;
    return unlessExpired(current, current.find(key, Fill.NO));
  }

  /** Like {@link #get}, but never blocks. The future may be completed on an I/O thread. */
  public CompletableFuture<@Nullable Entry> getAsync(Object key) {
    Contents current = contents;
    long start = recordsStats ? heapHits.start() : 0;
    Node node = current.heap.get(key);
    if (node != null || current.flash == null) {
      return completedFuture(hit(heapHits, start, live(current, node)));
    }
    long flashStart = recordsStats ? flashHits.start() : 0;
    return current
        .flash
        .lookups()
        .findAsync(key, current.fillFor(key))
        .thenApply(
            entry -> {
              Eviction.BY_IO_THREAD.run(current);
              return hit(flashHits, flashStart, live(current, entry.orElse(null)));
            });
  }

  /**
   * Gives an entry the deadline that an access has earned it. For an entry that is not on the heap
   * that takes a write, which a reader does not wait for: while writers are held back, such an
   * entry keeps the deadline that it had.
   */
  public void touch(Entry seen, long deadline) {
    long old = seen.deadline();
    if (deadline < old) {
      try (LockedKey key = lock(seen.key())) {
        Entry entry = key.entry();
        if (entry != null) {
          key.put(entry.value(), deadline);
        }
      }
    } else if (deadline > old && !(seen instanceof Node node && node.extendTo(deadline))) {
      extend(seen.key(), deadline);
    }
  }

  /**
   * Drops an entry whose stored value cannot be turned back into an object. It tries for itself,
   * under the lock, since the key may have a sound value by now.
   */
  public void discard(Entry seen) {
    KeyLock lock = lockUnlessBusy(seen.key());
    if (lock != null) {
      try {
        Contents current = contents;
        Entry entry = current.find(seen.key(), Fill.NO);
        if (entry != null && !context.items().isReadable(entry.value())) {
          current.remove(seen.key());
          current.countLoss(Loss.UNREADABLE);
          current.lost(seen.key(), null, Loss.UNREADABLE);
        }
      } finally {
        lock.unlock();
      }
    }
  }

  /** Locks a key, reentrantly. A put keeps this very key object. */
  public LockedKey lock(Object key) {
    KeyLock lock = context.locks().lock(key);
    var locked = new LockedKey(this, key, lock);
    if (refusesWrites) {
      lock.unlock();
      throw closedException();
    }
    return locked;
  }

  public LockedKeys lockAll(Collection<?> keys) {
    var all = new LockedKeys();
    try {
      context.locks().inLockOrder(keys, key -> all.add(key, lock(key)));
      return all;
    } catch (RuntimeException | Error e) {
      all.close();
      throw e;
    }
  }

  /**
   * Starts or joins the key's load, which runs with no lock held.
   *
   * @throws IllegalStateException if this thread is already loading the key
   */
  public Load beginLoad(Object key) {
    return loads.begin(key);
  }

  /** A lazy, weakly consistent walk over the live entries, which moves none of them. */
  public Iterator<Entry> iterator() {
    return new StoreIterator(this);
  }

  /** Drops every entry, in constant time. Those on flash die where they lie. */
  public synchronized void clear() {
    if (refusesWrites) {
      throw closedException();
    }
    Contents old = contents;
    var fresh = new Contents(context, old.heap.limit(), closed ? null : nextNamespace());
    loads.cancelAll();
    old.close(); // first, so that it is silent before any key has a new entry
    contents = fresh;
  }

  /** The number of live entries: exact while that is cheap, and an estimate beyond. */
  public long count() {
    Contents current = contents;
    Contents.Flash flash = current.flash;
    long onHeap = current.heap.entries();
    if (onHeap + (flash == null ? 0 : flash.keys().walkCost()) <= EXACT_COUNT_LIMIT) {
      long count = 0;
      for (Iterator<Entry> entries = iterator(); entries.hasNext(); entries.next()) {
        count++;
      }
      return count;
    }
    double dirtyShare =
        StreamSupport.stream(current.heap.nodes().spliterator(), false)
            .limit(EXACT_COUNT_LIMIT)
            .mapToInt(node -> node.isClean() ? 0 : 1)
            .average()
            .orElse(0);
    return Math.round(onHeap * dirtyShare) + (flash == null ? 0 : flash.cache().entries());
  }

  public void resize(HeapLimit limit) {
    Contents current;
    synchronized (this) {
      current = contents;
      current.heap.resize(limit);
    }
    Eviction.BY_WRITER.run(current);
  }

  /** Whether the listener is to hear of every expiry promptly, on flash too. */
  public synchronized void watchExpiry(boolean on) {
    boolean wasOn = context.reports().watchesExpiry;
    context.reports().watchesExpiry = on;
    Contents current = contents;
    if (on && !wasOn) {
      context.tiers().expiryTimer().catchUp(current);
    } else if (!on && current.flash != null) {
      current.flash.deadlines().clear();
    }
  }

  public void watchEvictions(boolean on) {
    context.reports().watchesEvictions = on;
  }

  /** Whether to count and time the hits of each tier. */
  public void recordStats(boolean on) {
    recordsStats = on;
  }

  /** How many entries have left the last tier, other than by expiring. */
  public long evictionCount() {
    return context.reports().evictions();
  }

  public StoreStats stats() {
    Contents current = contents;
    Contents.Flash below = current.flash;
    return new StoreStats(
        heapHits.snapshot(new Held(current.heap.entries(), current.heap.bytes())),
        offHeapHits.snapshot(below == null ? Held.NOTHING : below.cache().offHeap()),
        flashHits.snapshot(below == null ? Held.NOTHING : below.cache().flash()));
  }

  /** Saves a persistent store's entries, and drops any other's. */
  public synchronized void close() {
    end(/* keep= */ true);
  }

  /** Drops every entry, for later runs too. */
  public synchronized void destroy() {
    end(/* keep= */ false);
  }

  synchronized void save() {
    WriteBack writeBack = writeBack();
    if (writeBack != null) {
      writeBack.save();
    }
  }

  Contents contents() {
    return contents;
  }

  Loads loads() {
    return loads;
  }

  /** A call that is still running finds an empty store. */
  @GuardedBy("this")
  private void end(boolean keep) {
    if (closed) {
      return;
    }
    closed = true;
    Contents old = contents;
    WriteBack writeBack = writeBack();
    refusesWrites = writeBack != null;
    loads.cancelAll();
    if (writeBack == null) {
      old.close();
    } else if (keep) {
      writeBack.saveAndRelease();
    } else {
      writeBack.erase(/* reason= */ null);
    }
    contents = new Contents(context, old.heap.limit(), null);
    contents.close();
    context.tiers().closed(this);
  }

  private @Nullable WriteBack writeBack() {
    Contents current = contents;
    return config.persisted() == null || current.flash == null
        ? null
        : new WriteBack(current, current.flash.cache(), config.persisted());
  }

  private @Nullable Namespace nextNamespace() {
    return context.tiers().openNamespace(config);
  }

  private IllegalStateException closedException() {
    return new IllegalStateException("Cache '" + config.name() + "' is closed");
  }

  /** A fill is the entry's arrival on the heap, not a hit there. */
  private @Nullable Entry hit(HitRecorder tier, long start, @Nullable Entry entry) {
    if (tier == heapHits && entry instanceof Node node) {
      node.recordHit();
    }
    if (entry != null && recordsStats) {
      (tier == flashHits && entry.isFromOffHeap() ? offHeapHits : tier).hit(start);
    }
    return entry;
  }

  private static @Nullable Entry live(Contents current, @Nullable Entry entry) {
    return entry == null || current.isPast(entry.deadline()) ? null : entry;
  }

  /** Also removes an expired entry, unless its key is busy: then the holder or the timer will. */
  private @Nullable Entry unlessExpired(Contents current, @Nullable Entry entry) {
    if (entry == null || !current.isPast(entry.deadline())) {
      return entry;
    }
    KeyLock lock = context.locks().tryLock(entry.key());
    if (lock == null) {
      return null;
    }
    try {
      return current.findLive(entry.key(), Fill.NO);
    } finally {
      lock.unlock();
    }
  }

  private void extend(Object key, long deadline) {
    Contents current = contents;
    boolean wouldWait = current.flash != null && current.flash.cache().holdsWriters();
    KeyLock lock = wouldWait ? null : lockUnlessBusy(key);
    if (lock == null) {
      return;
    }
    try {
      Entry entry = current.findLive(key, Fill.NO);
      if (entry != null) {
        current.extend(entry, deadline);
      }
    } finally {
      lock.unlock();
    }
    Eviction.BY_READER.run(current);
  }

  private @Nullable KeyLock lockUnlessBusy(Object key) {
    return context.locks().isHeldByCurrentThread(key)
        ? context.locks().lock(key)
        : context.locks().tryLock(key);
  }
}
