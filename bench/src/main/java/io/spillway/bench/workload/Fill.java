package io.spillway.bench.workload;

import io.spillway.bench.contender.ProcessIo;
import io.spillway.bench.contender.Subject;
import java.util.Map;

/** Fills an empty cache. Only entries that can be read back count, and only their values' bytes. */
public record Fill(Dataset data) implements Workload {
  @Override
  public Map<Metric, Double> measure(Trial trial) throws Exception {
    int entries = trial.scaled(data.entries());
    data.warmUp(trial, () -> data.open(trial));
    try (Subject<byte[]> cache = data.open(trial)) {
      ProcessIo before = ProcessIo.now();
      long nanos = data.fill(cache, entries);
      long kept = data.countHits(cache, entries);
      cache.drain(); // reading pushed out what the fill had left on the heap
      double writtenBytes = (double) ProcessIo.now().writtenBytesSince(before);
      return Map.of(
          Metric.RATE, Threads.perSecond(kept, nanos),
          Metric.FOUND_PERCENT, 100.0 * kept / entries,
          Metric.WRITE_AMPLIFICATION, writtenBytes / (kept * data.valueBytes()));
    }
  }
}
