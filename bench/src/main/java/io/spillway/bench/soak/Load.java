package io.spillway.bench.soak;

import io.spillway.PairStatistics;
import io.spillway.SpillwayCacheManager;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Properties;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import javax.cache.Caching;

/** A manager with all three tiers, and the threads that use its two caches. */
final class Load implements AutoCloseable {
  private static final int OPERATIONS_PER_CLEAR = 250_000;
  private static final int ASYNC_DEPTH = 8;
  private static final int BURST = 64;
  private static final int FAULTS_KEPT = 20;
  private static final long STOP_MILLIS = 30_000;

  private final SpillwayCacheManager manager;
  private final List<CheckedCache> caches;
  private final List<Thread> threads = new ArrayList<>();
  private final LongAdder operations = new LongAdder();
  private final LongAdder faultCount = new LongAdder();
  private final Queue<Throwable> faults = new ArrayBlockingQueue<>(FAULTS_KEPT);
  private volatile boolean stopped;

  Load(Path directory, int threadCount, int operationsPerSecond) {
    var settings = new Properties();
    settings.setProperty("spillway.directory", directory.toString());
    settings.setProperty("spillway.flash.size", "64MB");
    settings.setProperty("spillway.pairs.default.small-percent", "10");
    settings.setProperty("spillway.offheap.size", "16MB");
    settings.setProperty("spillway.defaults.heap.size", "2MB");
    settings.setProperty("spillway.defaults.ttl", CheckedCache.TIME_TO_LIVE.toString());
    settings.setProperty("spillway.defaults.statistics", "true");
    settings.setProperty("spillway.caches.persistent.persistent", "true");
    manager =
        Caching.getCachingProvider("io.spillway.SpillwayCachingProvider")
            .getCacheManager(null, null, settings)
            .unwrap(SpillwayCacheManager.class);
    caches =
        List.of(
            new CheckedCache(manager, "persistent", threadCount, this::fault),
            new CheckedCache(manager, "transient", threadCount, this::fault));
    long burstNanos =
        operationsPerSecond == 0
            ? 0
            : TimeUnit.SECONDS.toNanos(BURST) * threadCount / operationsPerSecond;
    for (int i = 0; i < threadCount; i++) {
      int writer = i;
      var thread = new Thread(() -> work(writer, burstNanos), "soak-" + writer);
      thread.setUncaughtExceptionHandler((unused, failure) -> fault(failure));
      threads.add(thread);
    }
  }

  void start() {
    threads.forEach(Thread::start);
  }

  /** Ends the load. A thread that is stuck in the cache is a fault. */
  void stop() throws InterruptedException {
    stopped = true;
    for (Thread thread : threads) {
      thread.join(STOP_MILLIS);
      if (thread.isAlive()) {
        var stuck = new AssertionError(thread.getName() + " is stuck");
        stuck.setStackTrace(thread.getStackTrace());
        fault(stuck);
      }
    }
  }

  long operations() {
    return operations.sum();
  }

  long faultCount() {
    return faultCount.sum();
  }

  /** Takes the faults that came since the last call, or the first few of them. */
  List<Throwable> takeFaults() {
    List<Throwable> taken = new ArrayList<>();
    for (Throwable fault = faults.poll(); fault != null; fault = faults.poll()) {
      taken.add(fault);
    }
    return taken;
  }

  /** Whether every tier and engine has answered reads, and flash has been filled twice. */
  boolean isExercised() {
    PairStatistics pair = pair();
    return caches.stream().allMatch(CheckedCache::isExercised)
        && pair.small().hits() > 0
        && pair.large().hits() > 0
        && fills(pair) >= 2;
  }

  List<String> counts() {
    PairStatistics pair = pair();
    List<String> lines = new ArrayList<>();
    caches.forEach(cache -> lines.add(cache.counts()));
    lines.add(
        String.format(
            "flash: %,d BigHash hits, %,d BlockCache hits, given %.1f times its size, losses %s",
            pair.small().hits(), pair.large().hits(), fills(pair), pair.losses()));
    return lines;
  }

  @Override
  public void close() {
    stopped = true;
    manager.close();
  }

  private PairStatistics pair() {
    return Objects.requireNonNull(manager.pairStatistics().get("default"));
  }

  private static double fills(PairStatistics pair) {
    return (pair.small().bytesInserted() + pair.large().bytesInserted())
        / (double) pair.sizeBytes();
  }

  /** Bursts start on the same ticks in all threads, so they race even at a low rate. */
  private void work(int writer, long burstNanos) {
    var random = new SplittableRandom(writer);
    Queue<CompletableFuture<?>> inFlight = new ArrayDeque<>();
    while (!stopped) {
      for (int i = 0; i < BURST; i++) {
        operate(writer, random, inFlight);
        if (inFlight.size() > ASYNC_DEPTH) {
          inFlight.remove().join();
        }
      }
      operations.add(BURST);
      if (burstNanos > 0) {
        LockSupport.parkNanos(burstNanos - Math.floorMod(System.nanoTime(), burstNanos));
      }
    }
    inFlight.forEach(CompletableFuture::join);
  }

  private void operate(int writer, SplittableRandom random, Queue<CompletableFuture<?>> inFlight) {
    CheckedCache cache = caches.get(random.nextInt(caches.size()));
    int key = (int) (Ledger.KEYS * Math.pow(random.nextDouble(), 3));
    int percent = random.nextInt(100);
    if (random.nextInt(OPERATIONS_PER_CLEAR) == 0) {
      cache.clear();
    } else if (percent < 50) {
      cache.get(key);
    } else if (percent < 65) {
      inFlight.add(cache.getAsync(key));
    } else if (percent < 87) {
      cache.put(writer, key);
    } else if (percent < 95) {
      cache.put(writer, key, Duration.ofMillis(random.nextInt(1, 10_000)));
    } else {
      cache.remove(writer, key);
    }
  }

  private void fault(Throwable fault) {
    faultCount.increment();
    faults.offer(fault);
  }
}
