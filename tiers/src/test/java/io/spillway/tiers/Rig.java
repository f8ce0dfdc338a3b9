package io.spillway.tiers;

import io.spillway.device.testing.FaultyDevice;
import io.spillway.navy.Driver;
import io.spillway.navy.NavyConfig;
import io.spillway.navy.PairStats;
import io.spillway.navy.blockcache.Eviction;
import io.spillway.navy.engine.Loss;
import io.spillway.navy.scheduler.OrderedScheduler;
import io.spillway.navy.testing.ManualClock;
import io.spillway.navy.testing.ManualScheduler;
import io.spillway.tiers.codec.Codecs;
import io.spillway.tiers.entry.Entry;
import io.spillway.tiers.heap.HeapLimit;
import io.spillway.tiers.nvm.ItemAdmission;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/**
 * A store over a real driver and a faulty device, with its keys named by numbers. Time, the expiry
 * timer and, unless it is built {@linkplain Builder#threaded threaded}, Navy's jobs move only when
 * the test moves them.
 */
final class Rig implements AutoCloseable {
  static final String PAIR = "default";

  /** Lengths of values on either side of BigHash's limit. */
  static final int SMALL = 100;

  static final int LARGE = 3000;

  final ManualClock clock = new ManualClock();
  final ManualScheduler jobs = new ManualScheduler();
  final Events events = new Events();
  final FaultyDevice device;
  final Driver driver;
  final Store store;

  private final ManualScheduler timer = new ManualScheduler();
  private final Builder options;
  private final Tiers tiers;

  private Rig(Builder options) {
    this.options = options;
    device = options.setup.medium().open(options.seed, options.flashBytes);
    NavyConfig config =
        options.tuning.apply(
            NavyConfig.of(
                    List.of(
                        options
                            .setup
                            .layout()
                            .pair(PAIR, options.flashBytes)
                            .withEviction(options.eviction)))
                .withOffHeapBytes(options.setup.layout().offHeapBytes(options.flashBytes))
                .withClock(clock)
                .withMaxInlineBytes(options.inline ? 16 << 10 : 0)
                .withWaitOnOverload(options.threaded));
    driver =
        new Driver(
            device,
            config,
            options.threaded ? new OrderedScheduler(2, 2) : jobs,
            new SplittableRandom(options.seed));
    tiers = new Tiers(driver, clock, timer, options.budgetBytes);
    store = newStore(options.heap, hasFlash() ? PAIR : null, /* offHeap= */ true, events);
    store.watchEvictions(true);
  }

  /** A value of about this length that tells its version. */
  static String value(long version, int length) {
    return version + ":" + "x".repeat(length);
  }

  static long version(Object value) {
    String text = (String) value;
    return Long.parseLong(text.substring(0, text.indexOf(':')));
  }

  static Object valueOf(Entry entry) {
    return entry == null ? null : entry.value();
  }

  static void put(Store store, Object key, Object value, long deadline) {
    try (LockedKey locked = store.lock(key)) {
      locked.put(value, deadline);
    }
  }

  /** Runs a call on a thread of its own. The future fails rather than hang. */
  static <T> CompletableFuture<T> call(Supplier<T> call) {
    return CompletableFuture.supplyAsync(call, task -> new Thread(task).start())
        .orTimeout(30, TimeUnit.SECONDS);
  }

  static CompletableFuture<?> run(Runnable task) {
    return call(
        () -> {
          task.run();
          return null;
        });
  }

  /** Another store of the same manager, which spills straight to the lowest tier. */
  Store newStore(HeapLimit heap, String pair, StoreListener listener) {
    return newStore(heap, hasFlash() ? pair : null, /* offHeap= */ !hasFlash(), listener);
  }

  private Store newStore(HeapLimit heap, String pair, boolean offHeap, StoreListener listener) {
    Codecs codecs = Codecs.java(getClass().getClassLoader());
    return tiers.createStore(
        new StoreConfig(
            "test",
            heap,
            pair,
            offHeap,
            codecs.keys(),
            codecs.values(options.byValue),
            ItemAdmission.ALL,
            null),
        listener);
  }

  Object key(int id) {
    return options.setup.keys().of(id);
  }

  Object get(int id) {
    return valueOf(store.get(key(id)));
  }

  Object peek(int id) {
    return valueOf(store.peek(key(id)));
  }

  void put(int id, Object value) {
    put(id, value, Entry.NEVER);
  }

  void put(int id, Object value, long deadline) {
    put(store, key(id), value, deadline);
  }

  void remove(int id) {
    try (LockedKey locked = store.lock(key(id))) {
      locked.remove();
    }
  }

  /** The keys that one iteration gives. */
  List<Object> iterate() {
    List<Object> keys = new ArrayList<>();
    store.iterator().forEachRemaining(entry -> keys.add(entry.key()));
    return keys;
  }

  boolean isOnHeap(int id) {
    return store.contents().heap.get(key(id)) != null;
  }

  /** Evicts everything from the heap. The spills are queued, not written. */
  void emptyHeap() {
    store.resize(HeapLimit.entries(0));
    store.resize(options.heap);
  }

  /** Runs the queued jobs, and hands what they wrote to the device. */
  void settle() {
    jobs.runAll();
    driver.flush();
  }

  /** Leaves every entry on the device alone, so that reading it takes I/O. */
  void sink() {
    emptyHeap();
    settle();
    if (options.setup.layout().isChain()) {
      emptyOffHeap();
    }
    Store filler = newStore(HeapLimit.entries(0), PAIR, new Events());
    for (long key = 0; key < 16; key++) { // pushes the entries out of the write buffer
      put(filler, key, value(0, LARGE), Entry.NEVER);
    }
    settle();
    filler.close();
  }

  /** Crowds the store out of the off-heap tier, with entries that have no flash to fall to. */
  void emptyOffHeap() {
    Store filler = newStore(HeapLimit.entries(0), null, /* offHeap= */ true, new Events());
    String value = value(0, 4 * LARGE);
    for (long key = 0; store.stats().offHeap().entries() > 0; key++) {
      if (key == 10_000) {
        throw new AssertionError("The off-heap tier keeps " + store.stats().offHeap());
      }
      put(filler, key, value, Entry.NEVER);
      jobs.runReady();
    }
    filler.close();
    settle();
  }

  /** Moves the clock, and gives the expiry timer one tick. */
  void advance(long millis) {
    clock.advance(millis);
    timer.runAll();
  }

  long largeEngineBytes() {
    return options.flashBytes / 100 * (100 - options.setup.layout().smallPercent);
  }

  long largeBytesWritten() {
    return driver.stats(PAIR).large().bytesWritten();
  }

  long losses(Loss cause) {
    return lowestTier().losses().get(cause);
  }

  PairStats lowestTier() {
    return driver.stats(hasFlash() ? PAIR : NavyConfig.OFF_HEAP);
  }

  private boolean hasFlash() {
    return options.setup.layout().hasFlash();
  }

  @Override
  public void close() {
    tiers.close();
  }

  static final class Builder {
    private final Setup setup;
    private HeapLimit heap = HeapLimit.entries(4);
    private long flashBytes = 4 << 20;
    private long budgetBytes = Long.MAX_VALUE;
    private UnaryOperator<NavyConfig> tuning = UnaryOperator.identity();
    private Eviction eviction = Eviction.DEFAULT;
    private long seed;
    private boolean threaded;
    private boolean inline;
    private boolean byValue;

    Builder(Setup setup) {
      this.setup = setup;
    }

    Builder heap(long entries) {
      heap = HeapLimit.entries(entries);
      return this;
    }

    Builder flashMegabytes(int megabytes) {
      flashBytes = (long) megabytes << 20;
      return this;
    }

    Builder budgetBytes(long bytes) {
      budgetBytes = bytes;
      return this;
    }

    Builder navy(UnaryOperator<NavyConfig> tuning) {
      this.tuning = tuning;
      return this;
    }

    Builder eviction(Eviction.Kind kind) {
      eviction = Eviction.of(kind);
      return this;
    }

    Builder seed(long seed) {
      this.seed = seed;
      return this;
    }

    /** As users have it: Navy has threads, writers wait on overload, and spills may be inline. */
    Builder threaded() {
      threaded = true;
      return inline();
    }

    /** Lets evictors store small entries themselves. Otherwise every spill is queued. */
    Builder inline() {
      inline = true;
      return this;
    }

    Builder byValue() {
      byValue = true;
      return this;
    }

    Rig build() {
      return new Rig(this);
    }
  }
}
