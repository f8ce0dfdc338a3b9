package io.spillway.bench.workload;

import java.util.Map;

/**
 * The memory of each further entry on flash: the slope between a full cache and a full one of four
 * times its size. Memory that grows with the device, like BigHash's filters, therefore counts.
 */
public record EntryMemory(long smallerFlashBytes, int valueBytes) implements Workload {
  @Override
  public Map<Metric, Double> measure(Trial trial) throws Exception {
    FullCache smaller = FullCache.of(trial, smallerFlashBytes, valueBytes);
    FullCache larger = FullCache.of(trial, 4 * smallerFlashBytes, valueBytes);
    double bytes = (double) (larger.memoryBytes() - smaller.memoryBytes());
    return Map.of(Metric.MEMORY_PER_ENTRY, bytes / (larger.entries() - smaller.entries()));
  }
}
