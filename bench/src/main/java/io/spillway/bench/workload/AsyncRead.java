package io.spillway.bench.workload;

import io.spillway.SpillwayCache;
import io.spillway.bench.contender.Contender;
import io.spillway.bench.contender.Fio;
import io.spillway.bench.contender.ProcessIo;
import io.spillway.bench.contender.Shape;
import java.time.Duration;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedTransferQueue;
import javax.cache.Cache;
import org.jspecify.annotations.Nullable;

/**
 * One thread keeps 32 reads in flight, by direct I/O: through {@code getAsync}, or as fio's random
 * reads of a file of the same size. Whenever a read ends, the thread checks it and starts another.
 */
public record AsyncRead(Dataset data) implements Workload {
  private static final int DEPTH = 32;

  private record Get(long key, CompletableFuture<byte @Nullable []> value) {}

  @Override
  public Map<Metric, Double> measure(Trial trial) throws Exception {
    int entries = trial.scaled(data.entries());
    if (trial.contender() == Contender.FIO) {
      long fileBytes = (long) entries * data.valueBytes();
      return Map.of(
          Metric.RATE, Fio.readsPerSecond(trial.directory(), fileBytes, DEPTH, trial.period()));
    }
    Shape<byte[]> shape = trial.flashShape(data.flashBytes(), trial.directory());
    Cache<Long, byte[]> opened = trial.contender().openCache(Long.class, shape);
    try (var manager = opened.getCacheManager()) {
      SpillwayCache<Long, byte[]> cache =
          (SpillwayCache<Long, byte[]>) manager.getCache(Contender.CACHE, Long.class, byte[].class);
      for (int index = 0; index < entries; index++) {
        cache.put(Data.key(index), Data.value(Data.key(index), data.valueBytes()));
      }
      ProcessIo.awaitQuiet();
      var random = new SplittableRandom(entries);
      read(cache, entries, random, trial.period()); // warms the compiler
      return read(cache, entries, random, trial.period());
    }
  }

  @SuppressWarnings("NullAway") // it loses the annotation on the type argument
  private Map<Metric, Double> read(
      SpillwayCache<Long, byte[]> cache, int entries, SplittableRandom random, Duration period)
      throws InterruptedException {
    BlockingQueue<Get> ended = new LinkedTransferQueue<>(); // bounded by the depth
    int inFlight = 0;
    long gets = 0;
    long hits = 0;
    ProcessIo before = ProcessIo.now();
    long start = System.nanoTime();
    do {
      for (; inFlight < DEPTH && System.nanoTime() - start < period.toNanos(); inFlight++) {
        long key = Data.key(random.nextInt(entries));
        var get = new Get(key, cache.getAsync(key));
        var unused = get.value.whenComplete((value, failure) -> ended.add(get));
      }
      Get get = ended.take();
      hits += Data.isHit(get.key, data.valueBytes(), get.value.join()) ? 1 : 0;
      gets++;
    } while (--inFlight > 0);
    long nanos = System.nanoTime() - start;
    double fetchedBytes = ProcessIo.now().fetchedBytes() - before.fetchedBytes();
    return Map.of(
        Metric.RATE, Threads.perSecond(hits, nanos),
        Metric.FOUND_PERCENT, 100.0 * hits / gets,
        Metric.FETCHED_BYTES_PER_GET, fetchedBytes / gets);
  }
}
