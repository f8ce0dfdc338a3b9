package io.spillway.bench.report;

import io.spillway.bench.workload.Metric;
import java.math.BigDecimal;
import java.math.MathContext;

/** Writes figures with no more digits than they deserve. */
public final class Numbers {
  private Numbers() {}

  public static String format(Metric metric, double value) {
    return switch (metric) {
      case RATE, FETCHED_BYTES_PER_GET -> prefixed(value) + metric.unit();
      case FOUND_PERCENT -> digits(value, 4) + metric.unit();
      default -> digits(value, 3) + metric.unit();
    };
  }

  public static String digits(double value, int count) {
    return Double.isFinite(value)
        ? new BigDecimal(value, new MathContext(count)).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }

  private static String prefixed(double value) {
    if (value >= 1e6) {
      return digits(value / 1e6, 3) + " M";
    }
    return value >= 1e3 ? digits(value / 1e3, 3) + " k" : digits(value, 3) + " ";
  }
}
