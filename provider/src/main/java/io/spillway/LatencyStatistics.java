package io.spillway;

/**
 * An immutable snapshot of the percentiles of a sample of operations, in nanoseconds; all zero
 * until one is sampled.
 */
public interface LatencyStatistics {
  /** Returns how many operations were timed, which may be fewer than took place. */
  long samples();

  /** Returns the median. */
  long p50Nanos();

  /** Returns the 90th percentile. */
  long p90Nanos();

  /** Returns the 99th percentile. */
  long p99Nanos();

  /** Returns the 99.9th percentile. */
  long p999Nanos();

  /** Returns the slowest sample. */
  long maxNanos();
}
