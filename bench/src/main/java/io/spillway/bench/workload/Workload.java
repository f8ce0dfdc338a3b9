package io.spillway.bench.workload;

import java.util.List;
import java.util.Map;

/** One way to use a cache. A wrong value is an exception, never a figure. */
public interface Workload {
  Map<Metric, Double> measure(Trial trial) throws Exception;

  /** What its JVM needs beside the standard options. */
  default List<String> jvmArgs() {
    return List.of();
  }

  /** Whether {@link #measure} starts its own JVM, as JMH does. Otherwise it is given one. */
  default boolean forksItself() {
    return false;
  }
}
