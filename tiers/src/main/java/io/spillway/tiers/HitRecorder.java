package io.spillway.tiers;

import io.spillway.device.LatencyRecorder;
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

  TierStats snapshot(long entries, long bytes) {
    return new TierStats(entries, bytes, hits.sum(), latency.snapshot());
  }
}
