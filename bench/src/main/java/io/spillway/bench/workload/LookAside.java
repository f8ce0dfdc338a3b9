package io.spillway.bench.workload;

import io.spillway.bench.contender.ProcessIo;
import io.spillway.bench.contender.Subject;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.LongAdder;

/**
 * Gets, and puts on a miss, in a cache that is too small and has already turned over a few times.
 * Each key has one size, spread evenly over the logarithm of the range.
 */
public record LookAside(int minValueBytes, int maxValueBytes) implements Workload {
  private static final int KEYS = 400_000;
  private static final double ZIPF_EXPONENT = 0.9;
  private static final long FLASH_BYTES = 256L << 20;
  private static final int THREADS = 4;

  @Override
  public Map<Metric, Double> measure(Trial trial) throws Exception {
    int keys = trial.scaled(KEYS);
    int warmUp = 2 * keys;
    int measured = 3 * keys;
    int[] requests = Data.zipf(keys, ZIPF_EXPONENT, warmUp + measured);
    int[] sizes = sizes(keys);
    var putBytes = new LongAdder();
    try (Subject<byte[]> cache = trial.openFlash(FLASH_BYTES)) {
      Threads.count(THREADS, 0, warmUp, i -> request(cache, requests[i], sizes, putBytes));
      cache.drain();
      putBytes.reset();
      ProcessIo before = ProcessIo.now();
      long start = System.nanoTime();
      long hits =
          Threads.count(
              THREADS, warmUp, requests.length, i -> request(cache, requests[i], sizes, putBytes));
      long nanos = cache.drain() - start;
      return Map.of(
          Metric.RATE, Threads.perSecond(measured, nanos),
          Metric.FOUND_PERCENT, 100.0 * hits / measured,
          Metric.WRITE_AMPLIFICATION,
              ProcessIo.now().writtenBytesSince(before) / putBytes.doubleValue());
    }
  }

  private int[] sizes(int keys) {
    double range = (double) maxValueBytes / minValueBytes;
    return new Random(keys)
        .doubles(keys)
        .mapToInt(share -> (int) (minValueBytes * Math.pow(range, share)))
        .toArray();
  }

  private static boolean request(
      Subject<byte[]> cache, int index, int[] sizes, LongAdder putBytes) {
    long key = Data.key(index);
    if (Data.isHit(key, sizes[index], cache.get(key))) {
      return true;
    }
    cache.put(key, Data.value(key, sizes[index]));
    putBytes.add(sizes[index]);
    return false;
  }
}
