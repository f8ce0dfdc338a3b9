package io.spillway.bench.workload;

import io.spillway.bench.contender.ProcessIo;
import io.spillway.bench.contender.Subject;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Reads from the drive. Reading warms the page cache, so each entry is read once, and the pages are
 * dropped again after every tenth of the entries. The bytes fetched show that the reads were cold.
 */
public record ColdHit(Dataset data) implements Workload {
  private static final int THREADS = 16;
  private static final int ROUNDS = 5;

  @Override
  public Map<Metric, Double> measure(Trial trial) throws Exception {
    int entries = trial.scaled(data.entries());
    int perRound = entries / 10;
    List<Integer> order = new ArrayList<>(IntStream.range(0, entries).boxed().toList());
    Collections.shuffle(order, new Random(entries));
    try (Subject<byte[]> cache = data.open(trial)) {
      data.fill(cache, entries);
      new FlashHit(data).readForAPeriod(cache, trial); // warms the compiler
      cache.drain();
      long hits = 0;
      long nanos = 0;
      long fetchedBytes = 0;
      for (int from = 0; from < ROUNDS * perRound; from += perRound) {
        PageCache.drop(trial.directory());
        ProcessIo before = ProcessIo.now();
        long start = System.nanoTime();
        hits += Threads.count(THREADS, from, from + perRound, i -> data.read(cache, order.get(i)));
        nanos += System.nanoTime() - start;
        fetchedBytes += ProcessIo.now().fetchedBytes() - before.fetchedBytes();
      }
      if (fetchedBytes == 0) {
        throw new IllegalStateException(
            "No read reached a drive. Is "
                + trial.directory()
                + " in memory? Choose another with --dir");
      }
      double gets = ROUNDS * perRound;
      return Map.of(
          Metric.RATE, Threads.perSecond(hits, nanos),
          Metric.FOUND_PERCENT, 100 * hits / gets,
          Metric.FETCHED_BYTES_PER_GET, fetchedBytes / gets);
    }
  }
}
