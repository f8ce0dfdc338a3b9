package io.spillway.device;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;

class LatencyRecorderTest {
  @Test
  void snapshot_givesPercentilesWithinOnePercent() {
    var recorder = new LatencyRecorder(1);
    for (long millis = 1; millis <= 10_000; millis++) {
      recorder.record(millis * 1_000_000);
    }
    Latency latency = recorder.snapshot();
    assertThat(latency.samples()).isEqualTo(10_000);
    assertThat(latency.p50Nanos()).isCloseTo(5_000_000_000L, withinPercentage(1));
    assertThat(latency.p90Nanos()).isCloseTo(9_000_000_000L, withinPercentage(1));
    assertThat(latency.p99Nanos()).isCloseTo(9_900_000_000L, withinPercentage(1));
    assertThat(latency.maxNanos()).isCloseTo(10_000_000_000L, withinPercentage(1));
  }

  @Test
  void stop_outsideTheSample_recordsNothing() {
    var recorder = new LatencyRecorder(8);
    recorder.stop(0);
    assertThat(recorder.snapshot()).isEqualTo(Latency.NONE);
  }

  @Test
  void start_samplesAtTheGivenRate() {
    var recorder = new LatencyRecorder(8);
    for (int i = 0; i < 80_000; i++) {
      recorder.stop(recorder.start());
    }
    assertThat(recorder.snapshot().samples()).isBetween(9_000L, 11_000L);
  }
}
