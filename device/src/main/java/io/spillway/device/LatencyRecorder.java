package io.spillway.device;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.concurrent.ThreadLocalRandom;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/**
 * Times the first operation and a random sample of the rest, from any thread. An operation outside
 * the sample reads no clock and changes no shared state, and a recorder without samples holds no
 * histogram.
 */
public final class LatencyRecorder {
  private static final int SIGNIFICANT_DIGITS = 2;
  private static final long NOT_SAMPLED = 0;

  private final int sampleOneIn;
  private volatile boolean hasSample;

  @GuardedBy("this")
  private @Nullable Histogram histogram;

  public LatencyRecorder(int sampleOneIn) {
    if (sampleOneIn < 1) {
      throw new IllegalArgumentException("sampleOneIn must be at least 1, not " + sampleOneIn);
    }
    this.sampleOneIn = sampleOneIn;
  }

  /** Returns the argument for {@link #stop}, which is 0 for an operation outside the sample. */
  public long start() {
    boolean sampled = !hasSample || ThreadLocalRandom.current().nextInt(sampleOneIn) == 0;
    return sampled ? System.nanoTime() : NOT_SAMPLED;
  }

  /** Ends an operation. One that should not count, such as a failure, may simply not be stopped. */
  public void stop(long start) {
    if (start != NOT_SAMPLED) {
      record(System.nanoTime() - start);
    }
  }

  /** Adds a sample, whatever the sampling rate. */
  public synchronized void record(long nanos) {
    if (histogram == null) {
      histogram = new Histogram(SIGNIFICANT_DIGITS);
      hasSample = true;
    }
    histogram.recordValue(Math.max(0, nanos));
  }

  public synchronized Latency snapshot() {
    if (histogram == null) {
      return Latency.NONE;
    }
    return new Latency(
        histogram.getTotalCount(),
        histogram.getValueAtPercentile(50),
        histogram.getValueAtPercentile(90),
        histogram.getValueAtPercentile(99),
        histogram.getValueAtPercentile(99.9),
        histogram.getMaxValue());
  }
}
