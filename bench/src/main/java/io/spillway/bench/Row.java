package io.spillway.bench;

import io.spillway.bench.contender.Contender;
import io.spillway.bench.report.Target;
import io.spillway.bench.workload.Workload;
import java.util.List;

/**
 * A workload, who runs it, and what Spillway should reach.
 *
 * @param name for the command line, where each part before a dash also names a group of rows
 */
record Row(
    String name,
    String title,
    Workload workload,
    List<Contender> contenders,
    List<Target> targets) {

  boolean isNamedBy(String word) {
    return name.equals(word) || name.startsWith(word + "-");
  }
}
