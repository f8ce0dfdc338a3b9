package io.spillway.tiers;

import io.spillway.device.LatencyRecorder;
import io.spillway.tiers.nvm.NvmCache.Held;
import java.util.concurrent.atomic.LongAdder;

/** Counts one tier's hits, and times a sample of them. */
final class HitRecorder {
  private final LongAdder hits = new LongAdder();
  private final LatencyRecorder latency;

  HitRecorder(int sampleOneIn) {
    latency = new LatencyRecorder(sampleOneIn);
  }

  long start() {
    return latency.start();
  }

  void hit(long start) {
    hits.increment();
    latency.stop(start);
  }

  TierStats snapshot(Held held) {
    return new TierStats(held.entries(), held.bytes(), hits.sum(), latency.snapshot());
  }
}
