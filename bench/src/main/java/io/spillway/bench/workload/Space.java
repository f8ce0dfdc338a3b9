package io.spillway.bench.workload;

import java.util.Map;

/** The share of Spillway's flash that holds entries of one size, with their keys and headers. */
public record Space(long flashBytes, int valueBytes) implements Workload {
  @Override
  public Map<Metric, Double> measure(Trial trial) throws Exception {
    FullCache cache = FullCache.of(trial, flashBytes, valueBytes);
    double heldBytes = cache.entries() * (valueBytes + Data.ENTRY_OVERHEAD_BYTES);
    return Map.of(Metric.USED_PERCENT, 100 * heldBytes / (double) cache.flashBytes());
  }
}
