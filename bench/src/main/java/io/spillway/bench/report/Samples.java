package io.spillway.bench.report;

import java.util.List;

/** One figure of one contender, from each run. */
public record Samples(List<Double> values) {
  public Samples {
    values = values.stream().sorted().toList();
  }

  double median() {
    return (values.get((values.size() - 1) / 2) + values.get(values.size() / 2)) / 2;
  }

  double min() {
    return values.get(0);
  }

  double max() {
    return values.get(values.size() - 1);
  }

  /** Half the range, as a share of the median. */
  double spreadPercent() {
    return max() == min() ? 0 : 50 * (max() - min()) / median();
  }
}
