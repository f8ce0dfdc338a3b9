package io.spillway.bench.workload;

import java.util.Map;

/** One way to use a cache. A wrong value is an exception, never a figure. */
public interface Workload {
  Map<Metric, Double> measure(Trial trial) throws Exception;

  /** Whether {@link #measure} starts its own JVM, as JMH does. Otherwise it is given one. */
  default boolean forksItself() {
    return false;
  }
}
