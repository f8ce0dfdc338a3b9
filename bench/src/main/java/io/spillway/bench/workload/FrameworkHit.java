package io.spillway.bench.workload;

import io.spillway.bench.contender.ProcessIo;
import io.spillway.bench.contender.Shape;
import java.io.Serializable;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Reads orders uniformly through a framework. Only hits count towards the rate.
 *
 * @param timesTheHeap how many times the heap tier the working set is; at 1 there is no flash
 */
public record FrameworkHit(Framework framework, int timesTheHeap) implements Workload {
  private static final int HEAP_ENTRIES = 10_000;
  private static final int FLASH_BYTES_PER_ENTRY = 4_096;
  private static final int BATCH = 64;

  /** What stands between the caller and the cache. */
  public enum Framework {
    SPRING,
    HIBERNATE
  }

  /** An application that looks orders up through its cache. */
  interface Application extends AutoCloseable {
    /** Returns the id of the order that was found. */
    long find(long id);

    /** Returns how many lookups the cache did not answer. */
    long misses();

    @Override
    void close();
  }

  @Override
  public Map<Metric, Double> measure(Trial trial) throws Exception {
    int entries = trial.scaled(HEAP_ENTRIES) * timesTheHeap;
    try (Application application = open(trial, entries)) {
      for (int id = 0; id < entries; id++) {
        find(application, id);
      }
      if (timesTheHeap > 1) {
        ProcessIo.awaitQuiet();
        PageCache.sync(trial.directory());
      }
      readForAPeriod(application, entries, trial);
      return readForAPeriod(application, entries, trial);
    }
  }

  private Application open(Trial trial, int entries) {
    return switch (framework) {
      case SPRING ->
          new CacheableOrders(trial.contender().openCache(Long.class, shape(Order.class, trial)));
      case HIBERNATE ->
          new HibernateOrders(
              trial.contender().openCache(Serializable.class, shape(Serializable.class, trial)),
              entries);
    };
  }

  private <V> Shape<V> shape(Class<V> valueType, Trial trial) {
    long heapEntries = trial.scaled(HEAP_ENTRIES);
    long flashBytes =
        Math.max(Trial.MIN_FLASH_BYTES, heapEntries * timesTheHeap * FLASH_BYTES_PER_ENTRY);
    return new Shape<>(
        valueType,
        /* byValue= */ false,
        heapEntries,
        timesTheHeap > 1 ? flashBytes : 0,
        trial.directory().resolve("cache"));
  }

  private static Map<Metric, Double> readForAPeriod(
      Application application, int entries, Trial trial)
      throws InterruptedException, ExecutionException {
    long missesBefore = application.misses();
    long start = System.nanoTime();
    long deadline = start + trial.period().toNanos();
    long calls =
        Threads.run(Dataset.THREADS, thread -> readUntil(deadline, application, entries)).stream()
            .mapToLong(Long::longValue)
            .sum();
    long nanos = System.nanoTime() - start;
    long hits = calls - (application.misses() - missesBefore);
    return Map.of(
        Metric.RATE, Threads.perSecond(hits, nanos), Metric.FOUND_PERCENT, 100.0 * hits / calls);
  }

  private static long readUntil(long deadline, Application application, int entries) {
    var random = ThreadLocalRandom.current();
    long calls = 0;
    do {
      for (int i = 0; i < BATCH; i++) {
        find(application, random.nextInt(entries));
      }
      calls += BATCH;
    } while (System.nanoTime() - deadline < 0);
    return calls;
  }

  private static void find(Application application, long id) {
    long found = application.find(id);
    if (found != id) {
      throw new IllegalStateException("Asked for order " + id + " and got " + found);
    }
  }
}
