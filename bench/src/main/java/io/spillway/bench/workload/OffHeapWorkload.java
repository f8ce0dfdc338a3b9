package io.spillway.bench.workload;

import java.util.List;

/** A workload with more off the heap than a JVM allows by default. */
interface OffHeapWorkload extends Workload {
  @Override
  default List<String> jvmArgs() {
    return List.of("-XX:MaxDirectMemorySize=6g");
  }
}
