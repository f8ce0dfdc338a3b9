package io.spillway.bench.workload;

import io.spillway.bench.contender.ProcessIo;
import io.spillway.bench.contender.Subject;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Reads as {@link FlashHit} does, while another thread writes large values as fast as it can. It
 * overwrites a few keys of its own, so the space that it needs is dead and the readers keep theirs.
 */
public record ContendedHit(Dataset data) implements Workload {
  private static final int WRITTEN_KEYS = 2_000;
  private static final int WRITTEN_VALUE_BYTES = 64 << 10;

  @Override
  public Map<Metric, Double> measure(Trial trial) throws Exception {
    try (Subject<byte[]> cache = data.open(trial)) {
      data.fill(cache, trial.scaled(data.entries()));
      var stopped = new AtomicBoolean();
      var writer = new FutureTask<>(() -> writeUntil(stopped, cache, trial), true);
      new Thread(writer, "bench-writer").start();
      try {
        return read(cache, trial);
      } finally {
        stopped.set(true);
        writer.get();
      }
    }
  }

  private Map<Metric, Double> read(Subject<byte[]> cache, Trial trial) throws Exception {
    var reads = new FlashHit(data);
    reads.readForAPeriod(cache, trial);
    ProcessIo before = ProcessIo.now();
    long start = System.nanoTime();
    Map<Metric, Double> figures = new EnumMap<>(reads.readForAPeriod(cache, trial));
    long written = ProcessIo.now().writtenBytesSince(before);
    double bytesPerSecond = Threads.perSecond(written, System.nanoTime() - start);
    figures.put(Metric.WRITTEN_MEGABYTES, bytesPerSecond / (1 << 20));
    return figures;
  }

  private void writeUntil(AtomicBoolean stopped, Subject<byte[]> cache, Trial trial) {
    for (int i = 0; !stopped.get(); i = (i + 1) % trial.scaled(WRITTEN_KEYS)) {
      long key = Data.key(data.entries() + i);
      cache.put(key, Data.value(key, WRITTEN_VALUE_BYTES));
    }
  }
}
