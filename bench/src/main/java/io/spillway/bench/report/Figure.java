package io.spillway.bench.report;

import io.spillway.bench.contender.Contender;
import io.spillway.bench.workload.Metric;
import java.util.List;
import java.util.SortedMap;

/** One line of the table: a metric of a row, for the contenders that finished. */
public record Figure(
    String rowTitle, Metric metric, SortedMap<Contender, Samples> samples, List<Target> targets) {

  String title() {
    return metric.title().isEmpty() ? rowTitle : rowTitle + ": " + metric.title();
  }
}
