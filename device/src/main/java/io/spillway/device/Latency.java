package io.spillway.device;

/** Percentiles of the timed operations, accurate to 1%. All are zero when there is no sample. */
public record Latency(
    long samples, long p50Nanos, long p90Nanos, long p99Nanos, long p999Nanos, long maxNanos) {
  public static final Latency NONE = new Latency(0, 0, 0, 0, 0, 0);
}
