package io.spillway.bench.replay;

import java.util.Map;
import java.util.Objects;

/** The figures of one replay. */
record Result(Round round, String player, Map<Measure, Double> figures) {
  double hitRatio() {
    return figure(Measure.HIT_RATIO);
  }

  double figure(Measure measure) {
    return Objects.requireNonNull(figures.get(measure));
  }
}
