package io.spillway.bench.workload;

import io.spillway.bench.contender.Subject;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ThreadLocalRandom;
import org.HdrHistogram.Histogram;

/** Reads uniformly from files that are in the page cache. Only hits count towards the rate. */
public record FlashHit(Dataset data) implements Workload {
  /** One get in this many is timed, so that reading the clock does not slow the fastest. */
  private static final int BATCH = 8;

  @Override
  public Map<Metric, Double> measure(Trial trial) throws Exception {
    try (Subject<byte[]> cache = data.open(trial)) {
      data.fill(cache, trial.scaled(data.entries()));
      PageCache.sync(trial.directory()); // or the kernel's writeback runs beside the reads
      readForAPeriod(cache, trial);
      return readForAPeriod(cache, trial);
    }
  }

  Map<Metric, Double> readForAPeriod(Subject<byte[]> cache, Trial trial)
      throws InterruptedException, ExecutionException {
    int entries = trial.scaled(data.entries());
    long start = System.nanoTime();
    long deadline = start + trial.period().toNanos();
    var tallies = Threads.run(Dataset.THREADS, thread -> readUntil(deadline, cache, entries));
    long nanos = System.nanoTime() - start;
    long hits = tallies.stream().mapToLong(Tally::hits).sum();
    var latencies = new Histogram(3);
    tallies.forEach(tally -> latencies.add(tally.latencies));
    return Map.of(
        Metric.RATE, Threads.perSecond(hits, nanos),
        Metric.P99_MICROS, latencies.getValueAtPercentile(99) / 1e3,
        Metric.FOUND_PERCENT, 100.0 * hits / (latencies.getTotalCount() * BATCH));
  }

  private Tally readUntil(long deadline, Subject<byte[]> cache, int entries) {
    var random = ThreadLocalRandom.current();
    var latencies = new Histogram(3);
    long hits = 0;
    long end;
    do {
      for (int i = 1; i < BATCH; i++) {
        hits += data.read(cache, random.nextInt(entries)) ? 1 : 0;
      }
      long key = Data.key(random.nextInt(entries));
      long start = System.nanoTime();
      byte[] value = cache.get(key);
      end = System.nanoTime();
      latencies.recordValue(end - start);
      hits += Data.isHit(key, data.valueBytes(), value) ? 1 : 0;
    } while (end - deadline < 0);
    return new Tally(hits, latencies);
  }

  private record Tally(long hits, Histogram latencies) {}
}
