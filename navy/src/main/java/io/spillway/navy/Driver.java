package io.spillway.navy;

import io.spillway.device.Device;
import io.spillway.device.DeviceStats;
import io.spillway.navy.engine.DeviceHealth;
import io.spillway.navy.engine.EngineContext;
import io.spillway.navy.engine.Item;
import io.spillway.navy.engine.Key;
import io.spillway.navy.engine.Loss;
import io.spillway.navy.engine.Losses;
import io.spillway.navy.engine.Namespace;
import io.spillway.navy.engine.Namespaces;
import io.spillway.navy.engine.RemoveCallback;
import io.spillway.navy.engine.Scan;
import io.spillway.navy.index.IndexMemory;
import io.spillway.navy.scheduler.Job;
import io.spillway.navy.scheduler.JobScheduler;
import io.spillway.navy.scheduler.OrderedScheduler;
import java.io.Closeable;
import java.io.IOException;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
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
 * #tryRemove} and {@link #forget} act at once on the caller's thread, and do not see what is still
 * queued. No call throws because of the device.
 */
public final class Driver implements Closeable {
  private static final Logger LOG = LoggerFactory.getLogger(Driver.class);

  private static final int MAX_QUEUED_LOOKUPS = 1 << 20;

  private final Device device;
  private final JobScheduler scheduler;
  private final DeviceHealth health;
  private final Backlog backlog;
  private final EnginePair[] pairs;
  private final AtomicInteger lastNamespace = new AtomicInteger();
  private final AtomicInteger queuedLookups = new AtomicInteger();
  private volatile boolean closed;

  /** Takes over the device. */
  public Driver(Device device, NavyConfig config) {
    this(
        device,
        config,
        new OrderedScheduler(config.readerThreads(), config.writerThreads()),
        new SplittableRandom());
  }

  /** A driver whose threads and chance are the caller's. */
  public Driver(Device device, NavyConfig config, JobScheduler scheduler, RandomGenerator random) {
    this.device = device;
    this.scheduler = scheduler;
    health = new DeviceHealth(config.clock());
    backlog =
        new Backlog(
            config.maxConcurrentInserts(), config.maxParcelBytes(), config.waitOnOverload());
    pairs = new EnginePair[config.pairs().size()];
    var memory = new IndexMemory(config.indexMemoryBytes());
    long start = 0;
    for (int i = 0; i < pairs.length; i++) {
      PairConfig pair = config.pairs().get(i);
      long end = start + pair.largeBytes() + pair.smallBytes();
      if (end > device.sizeBytes()) {
        throw new IllegalArgumentException(
            "Engine pair '%s' ends at byte %d of a device of %d bytes"
                .formatted(pair.name(), end, device.sizeBytes()));
      }
      var losses = new Losses();
      var context =
          new EngineContext(new Namespaces(losses), losses, scheduler, config.clock(), random);
      pairs[i] = new EnginePair(pair, device, start, health, memory, context);
      start = end;
    }
  }

  /** Opens an empty namespace in the pair of this name. */
  public Namespace openNamespace(String pair, RemoveCallback callback) {
    var namespace = new Namespace(lastNamespace.incrementAndGet(), select(pair), callback);
    pairOf(namespace).context().namespaces().add(namespace);
    return namespace;
  }

  /** Turns all of a namespace's items into garbage, in constant time. */
  public void closeNamespace(Namespace namespace) {
    pairOf(namespace).context().namespaces().remove(namespace);
  }

  /** Answers from memory. False means that the engines have no item for the key. */
  public boolean couldExist(Key key) {
    return pairOf(key.namespace()).couldExist(key.hash());
  }

  /** Applies the reader to the key's item, expired or not, or returns null if there is none. */
  public <T> @Nullable T lookup(Key key, Function<Item, T> reader) {
    return closed ? null : pairOf(key.namespace()).lookup(key, reader);
  }

  /** A {@link #lookup} on a reader thread, which also completes the future. */
  public <T> CompletableFuture<Optional<T>> lookupAsync(Key key, Function<Item, T> reader) {
    var result = new CompletableFuture<Optional<T>>();
    if (queuedLookups.incrementAndGet() > MAX_QUEUED_LOOKUPS) {
      queuedLookups.decrementAndGet();
      result.completeExceptionally(
          new RejectedExecutionException(MAX_QUEUED_LOOKUPS + " flash reads are already queued"));
      return result;
    }
    scheduler.submit(
        new Job(Job.Type.READ, key.hash()) {
          @Override
          public void run() {
            queuedLookups.decrementAndGet();
            try {
              result.complete(Optional.ofNullable(lookup(key, reader)));
            } catch (RuntimeException | Error e) {
              result.completeExceptionally(e);
            }
          }
        });
    return result;
  }

  /** Inserts and waits. Returns null, or why the item was not stored. The old item is gone. */
  public @Nullable Loss insert(Key key, Item item) {
    var parcel = new AwaitedParcel(key, item);
    enqueue(parcel);
    return parcel.await();
  }

  /** Removes and waits. */
  public void remove(Key key) {
    var parcel = new AwaitedParcel(key, null);
    enqueue(parcel);
    parcel.await();
  }

  /** Queues an insert, or returns why it will not, which is counted and changes nothing. */
  public @Nullable Loss insertAsync(Parcel parcel) {
    Loss refusal =
        !health.acceptsInserts() ? Loss.IO_ERROR : backlog.admitsInsert() ? null : Loss.OVERLOADED;
    if (refusal == null) {
      enqueue(parcel);
    } else {
      countLoss(parcel.navyKey().namespace(), refusal);
    }
    return refusal;
  }

  /**
   * Queues a remove. If too many are queued, it {@linkplain #forget forgets} the key instead and
   * does not call the parcel.
   *
   * @param followsInsert whether an insert of the key is queued. Forgetting would then come too
   *     early, so the remove is queued regardless: there is at most one for each insert
   */
  public void removeAsync(Parcel parcel, boolean followsInsert) {
    if (followsInsert || backlog.admitsRemove()) {
      enqueue(parcel);
    } else {
      forget(parcel.navyKey(), Loss.OVERLOADED);
    }
  }

  /** Removes the key's item if that takes no I/O, and returns whether it is now surely absent. */
  public boolean tryRemove(Key key) {
    return pairOf(key.namespace()).tryRemove(key);
  }

  /** Removes the key's item with no I/O, at the price of its neighbours, which count as lost. */
  private void forget(Key key, Loss cause) {
    pairOf(key.namespace()).forget(key, cause);
  }

  public Scan scan(Namespace namespace) {
    return pairOf(namespace).scan(namespace);
  }

  /** Whether the queued writes have reached a limit. */
  public boolean isBacklogged() {
    return backlog.isFull();
  }

  /** Holds a writer back for a bounded time while {@link #isBacklogged}, if so configured. */
  public void awaitRoom() {
    backlog.awaitRoom();
  }

  /** Waits for the queued writes, unless the device has stalled, and hands them to the device. */
  public void flush() {
    if (backlog.awaitEmpty()) {
      for (EnginePair pair : pairs) {
        pair.flush();
      }
    }
  }

  /** Counts an entry that was lost on its way to or from the namespace's pair. */
  public void countLoss(Namespace namespace, Loss cause) {
    pairOf(namespace).context().losses().add(cause);
  }

  /** How many items a {@link #scan} of the namespace may have to read. */
  public long scanCost(Namespace namespace) {
    return namespace.small().isUntouched() && namespace.large().isUntouched()
        ? 0
        : pairOf(namespace).entries();
  }

  public PairStats stats(String pair) {
    return pairs[select(pair)].stats();
  }

  public DeviceStats deviceStats() {
    return device.stats();
  }

  /** Whether the device's writes have been failing, with no success since. */
  public boolean isFailing() {
    return health.isFailing();
  }

  /** Abandons the queued writes and closes the device. */
  @Override
  public void close() {
    closed = true;
    health.close();
    scheduler.close();
    try {
      device.close();
    } catch (IOException e) {
      LOG.warn("The flash device failed to close", e);
    }
  }

  private void enqueue(Parcel parcel) {
    int bytes = parcel.sizeBytes();
    var job =
        new Job(Job.Type.WRITE, parcel.navyKey().hash()) {
          @Override
          public void run() {
            try {
              deliver(parcel);
            } finally {
              backlog.subtract(bytes);
            }
          }
        };
    parcel.accepted();
    backlog.add(bytes);
    scheduler.submit(job);
  }

  private void deliver(Parcel parcel) {
    Key key = parcel.navyKey();
    Loss loss = null;
    try {
      loss = closed ? null : write(key, parcel.pack());
    } catch (RuntimeException | Error e) { // out of memory, most likely
      loss = Loss.NO_SPACE;
      forget(key, loss);
      throw e;
    } finally {
      if (loss != null) {
        countLoss(key.namespace(), loss);
      }
      parcel.done(loss);
    }
  }

  private @Nullable Loss write(Key key, @Nullable Item item) {
    EnginePair pair = pairOf(key.namespace());
    if (item != null && health.acceptsInserts()) {
      return pair.insert(key, item);
    }
    pair.remove(key);
    return item == null ? null : Loss.IO_ERROR;
  }

  private EnginePair pairOf(Namespace namespace) {
    return pairs[namespace.pair()];
  }

  private int select(String name) {
    for (int i = 0; i < pairs.length; i++) {
      if (pairs[i].name().equals(name)) {
        return i;
      }
    }
    throw new IllegalArgumentException("There is no engine pair named '" + name + "'");
  }
}
