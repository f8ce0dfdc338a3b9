package io.spillway.navy;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.spillway.device.Device;
import io.spillway.device.MemoryDevice;
import io.spillway.navy.engine.DeviceHealth;
import io.spillway.navy.engine.Item;
import io.spillway.navy.engine.Key;
import io.spillway.navy.engine.Loss;
import io.spillway.navy.engine.Namespace;
import io.spillway.navy.engine.RemoveCallback;
import io.spillway.navy.engine.Scan;
import io.spillway.navy.journal.Metadata;
import io.spillway.navy.persistence.Catalogue;
import io.spillway.navy.persistence.Doubts;
import io.spillway.navy.scheduler.JobScheduler;
import io.spillway.navy.scheduler.OrderedScheduler;
import java.io.Closeable;
import java.io.IOException;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Navy's front door: a cache of bytes on one device, cut into engine pairs. A key's namespace
 * selects its pair.
 *
 * <p>Queued calls on one key run in the order in which they were made. {@link #lookup}, {@link
 * #tryInsert} and {@link #tryRemove} act at once on the caller's thread, and do not see what is
 * still queued. No call throws because of the device.
 */
public final class Driver implements Closeable {
  private static final Logger LOG = LoggerFactory.getLogger(Driver.class);

  private static final int STALL_MILLIS = 5_000;
  private static final int STUCK_MILLIS = 50;
  private static final int WINDOW_PENALTY = 16;

  private final Device device;
  private final JobScheduler scheduler;
  private final DeviceHealth health;
  private final WriteQueue writes;
  private final Backlog backlog;
  private final Pairs pairs;
  private final @Nullable Persistence persistence;
  private final LookupJobs lookups;
  private final int maxInlineBytes;
  private volatile boolean closed;

  /** Takes over the device, whatever it holds. */
  public Driver(Device device, NavyConfig config) {
    this(device, config, threads(config), new SplittableRandom());
  }

  /** A driver whose threads and chance are the caller's. */
  public Driver(Device device, NavyConfig config, JobScheduler scheduler, RandomGenerator random) {
    this(parts(device, config, scheduler, random), null);
  }

  private Driver(Pairs.Parts parts, @Nullable Persistence persistence) {
    this.persistence = persistence;
    device = parts.device();
    scheduler = parts.scheduler();
    health = parts.health();
    pairs = persistence == null ? new Pairs(parts, Layout.NONE, 0) : persistence.state.pairs;
    writes = new WriteQueue(parts, pairs, persistence);
    lookups = new LookupJobs(scheduler, pairs, device.readsAsynchronously());
    backlog = writes.backlog;
    maxInlineBytes = parts.config().maxInlineBytes();
    if (pairs.offHeap != null) {
      try {
        pairs.offHeap.reserve();
      } catch (IllegalArgumentException e) {
        close();
        throw e;
      }
    }
  }

  /** A driver with an off-heap tier and no pairs. */
  public static Driver withoutFlash(NavyConfig config) {
    return new Driver(new MemoryDevice(1), config);
  }

  /**
   * Takes over the device and its metadata, with as much of what they held as can be trusted.
   *
   * @throws IOException if no journal can be started
   */
  public static Driver recover(Device device, Metadata metadata, NavyConfig config)
      throws IOException {
    return recover(device, metadata, config, threads(config), new SplittableRandom());
  }

  /** A persistent driver whose threads and chance are the caller's. */
  public static Driver recover(
      Device device,
      Metadata metadata,
      NavyConfig config,
      JobScheduler scheduler,
      RandomGenerator random)
      throws IOException {
    Pairs.Parts parts = parts(device, config, scheduler, random);
    return new Driver(parts, new Persistence(parts, metadata));
  }

  /** The persistent caches, or null if this driver keeps none. */
  public @Nullable Catalogue catalogue() {
    return persistence == null ? null : persistence.state.catalogue;
  }

  /** Opens an empty namespace, which no later run will read, in the pair of this name. */
  public Namespace openNamespace(String pair, RemoveCallback callback) {
    Namespace namespace =
        persistence == null
            ? pairs.open(pair, /* persistent= */ false)
            : persistence.state.catalogue.openNamespace(pair, /* persistent= */ false);
    namespace.setCallback(callback);
    return namespace;
  }

  public boolean hasOffHeap() {
    return pairs.offHeap != null;
  }

  /** Puts the off-heap tier above a namespace's pair. */
  public void useOffHeap(Namespace namespace) {
    pairs.useOffHeap(namespace);
  }

  /** Turns all of a namespace's items into garbage, in constant time. */
  public void closeNamespace(Namespace namespace) {
    pairs.close(namespace);
  }

  /**
   * Makes a crash remove the key's item, until the returned action is run. It covers the time from
   * when the item may be out of date to when the engines have forgotten it. Null if there is no
   * later run to protect.
   */
  public @Nullable Runnable doubt(Key key) {
    if (persistence == null || !key.namespace().isPersistent()) {
      return null;
    }
    Doubts doubts = persistence.state.doubts;
    Doubts.Doubt doubt = doubts.raise(key);
    return () -> doubts.settle(doubt);
  }

  /** Answers from memory. False means that the engines have no item for the key. */
  public boolean couldExist(Key key) {
    return pairs.tierOf(key.namespace()).couldExist(key.hash());
  }

  /** Like {@link #lookup}, in the off-heap tier, which is to be asked first. It never blocks. */
  public <T> @Nullable T lookupOffHeap(Key key, Function<Item, T> reader) {
    OffHeap offHeap = pairs.offHeap;
    return closed || offHeap == null || !key.namespace().usesOffHeap()
        ? null
        : offHeap.slabs.lookup(key, reader);
  }

  /**
   * Applies the reader to the key's item on flash, expired or not, or returns null if there is
   * none.
   */
  public <T> @Nullable T lookup(Key key, Function<Item, T> reader) {
    return closed || !key.namespace().hasFlash()
        ? null
        : pairs.of(key.namespace()).lookup(key, reader);
  }

  /** A {@link #lookup} that never waits. One of the scheduler's threads completes the future. */
  public <T> CompletableFuture<Optional<T>> lookupAsync(Key key, Function<Item, T> reader) {
    return lookups.submit(key, reader);
  }

  /** Inserts and waits. Returns null, or why the item was not stored. The old item is gone. */
  public @Nullable Loss insert(Key key, Item item) {
    var parcel = new AwaitedParcel(key, item);
    writes.add(parcel, null);
    return parcel.await();
  }

  /** Removes and waits. */
  public void remove(Key key) {
    var parcel = new AwaitedParcel(key, null);
    writes.add(parcel, null);
    parcel.await();
  }

  /**
   * The largest key and value, together, for which {@link #tryInsert} is worth trying. Larger ones
   * would fill a region's window faster than it is written, and so be queued after all.
   */
  public int maxInlineBytes(Namespace namespace) {
    return namespace.usesOffHeap() ? maxInlineBytes : maxInlineBytes / WINDOW_PENALTY;
  }

  /**
   * Inserts a key that has no item and nothing queued, if that is only a copy in memory. If it
   * returns false, nothing has changed.
   */
  public boolean tryInsert(Key key, Item item) {
    try {
      return !closed
          && (persistence == null || !persistence.mayHoldWritesUp())
          && pairs.tierOf(key.namespace()).tryInsert(key, item);
    } catch (OutOfMemoryError noDirectMemory) {
      return false; // the queue's writer will meet it too, and count the loss
    }
  }

  /** Queues an insert, or returns why it will not, which is counted and changes nothing. */
  public @Nullable Loss insertAsync(Parcel parcel) {
    return writes.offerInsert(parcel);
  }

  /**
   * Queues a remove. If too many are queued, it removes the key from memory instead, at the price
   * of its neighbours, and does not call the parcel.
   *
   * @param followsInsert whether an insert of the key is queued. Forgetting would then come too
   *     early, so the remove is queued regardless: there is at most one for each insert
   */
  public void removeAsync(Parcel parcel, boolean followsInsert) {
    Key key = parcel.navyKey();
    if (followsInsert
        || backlog.admitsRemove()
        || !pairs.tierOf(key.namespace()).forget(key, Loss.OVERLOADED)) {
      writes.add(parcel, doubt(key));
    }
  }

  /** Removes the key's item if that takes no I/O, and returns whether it is now surely absent. */
  public boolean tryRemove(Key key) {
    return pairs.tierOf(key.namespace()).tryRemove(key);
  }

  /** Counts the key's hits, which a higher tier served, towards keeping its item. */
  public void credit(Key key) {
    pairs.tierOf(key.namespace()).credit(key);
  }

  public Scan scan(Namespace namespace) {
    Tier tier = pairs.tierOf(namespace);
    return new Scan(
        namespace, tier.entries(), (slice, visitor) -> tier.scan(namespace, slice, visitor));
  }

  /** Whether the queued writes have reached a limit. */
  public boolean isBacklogged() {
    return backlog.isFull();
  }

  /** Whether {@link #awaitRoom} would wait. */
  public boolean holdsWriters() {
    return backlog.holdsWriters();
  }

  /** Holds a writer back for a bounded time while {@link #isBacklogged}, if so configured. */
  public void awaitRoom() {
    backlog.awaitRoom();
  }

  /**
   * Waits for what the queued writes will bring about, or returns false if they have stalled. One
   * stall is waited out in full only once, however many caches are closing.
   */
  public boolean await(BooleanSupplier condition) {
    return await(condition, STUCK_MILLIS);
  }

  private boolean await(BooleanSupplier condition, int stuckMillis) {
    long pulse = backlog.pulse();
    for (int idle = 0; !condition.getAsBoolean(); idle++) {
      if (backlog.pulse() != pulse) {
        pulse = backlog.pulse();
        idle = 0;
      } else if (idle == STALL_MILLIS) {
        backlog.stuckAt(pulse);
        return false;
      } else if (closed || (idle >= stuckMillis && backlog.isStuck())) {
        return false;
      }
      scheduler.yieldToJobs();
    }
    return true;
  }

  /** Hands the writes that are queued now to the device, unless it has stalled. */
  public boolean flush() {
    var done = new AtomicBoolean();
    long deadline = System.nanoTime() + MILLISECONDS.toNanos(STALL_MILLIS);
    await(() -> backlog.isEmpty() || System.nanoTime() - deadline > 0); // others may keep it busy
    scheduler.schedule( // on another thread, so that a device that hangs cannot keep this one
        () -> {
          pairs.all().forEach(EnginePair::flush);
          done.set(true);
        },
        0);
    return await(done::get, STALL_MILLIS); // a stuck parcel need not hold this up
  }

  /** Makes what has been written so far survive the machine, if this driver is persistent. */
  public void save() {
    if (persistence != null && flush()) {
      persistence.save();
    }
  }

  /** Counts an entry that was lost on its way to or from the namespace's pair. */
  public void countLoss(Namespace namespace, Loss cause) {
    pairs.of(namespace).context().losses().add(cause);
  }

  /** How many items a {@link #scan} of the namespace may have to read. */
  public long scanCost(Namespace namespace) {
    return namespace.isUntouched() ? 0 : pairs.tierOf(namespace).entries();
  }

  public PairStats stats(String pair) {
    return pairs.named(pair).stats();
  }

  /** Whether the device's writes have been failing, with no success since. */
  public boolean isFailing() {
    return health.isFailing();
  }

  /** Gives a failing device another chance at once, for inserts that cannot wait for its pause. */
  public void probeNow() {
    health.endPause();
  }

  /** Saves a persistent driver, abandons any other's queued writes, and closes the device. */
  @Override
  public synchronized void close() {
    if (closed) {
      return;
    }
    boolean flushed = persistence != null && flush();
    closed = true;
    writes.close();
    lookups.close();
    health.close();
    scheduler.close();
    try (device;
        Persistence closing = persistence) {
      if (closing != null && flushed) {
        closing.save();
      }
      if (pairs.offHeap != null) {
        pairs.offHeap.close();
      }
    } catch (IOException e) {
      LOG.warn("The flash device failed to close", e);
    }
  }

  private static JobScheduler threads(NavyConfig config) {
    return new OrderedScheduler(config.readerThreads(), config.writerThreads());
  }

  private static Pairs.Parts parts(
      Device device, NavyConfig config, JobScheduler scheduler, RandomGenerator random) {
    return new Pairs.Parts(device, config, new DeviceHealth(config.clock()), scheduler, random);
  }
}
