package io.spillway.bench.report;

import static java.util.stream.Collectors.joining;

import io.spillway.bench.contender.Contender;
import java.util.List;
import java.util.function.Function;

/** The figures as a Markdown table, with a column for each contender that ran. */
public final class Table {
  private Table() {}

  public static String render(List<Figure> figures) {
    List<Contender> columns =
        figures.stream().flatMap(f -> f.samples().keySet().stream()).distinct().sorted().toList();
    var table = new StringBuilder(line("Workload", columns, Contender::title, "Ratio and target"));
    table.append(line("---", columns, contender -> "--:", "---"));
    for (Figure figure : figures) {
      String verdicts =
          figure.targets().stream().map(t -> t.verdict(figure)).collect(joining(". "));
      table.append(line(figure.title(), columns, contender -> cell(figure, contender), verdicts));
    }
    return table.toString();
  }

  private static String line(
      String first, List<Contender> columns, Function<Contender, String> cell, String last) {
    return columns.stream()
        .map(cell)
        .collect(joining(" | ", "| " + first + " | ", " | " + last + " |\n"));
  }

  private static String cell(Figure figure, Contender contender) {
    Samples samples = figure.samples().get(contender);
    if (samples == null) {
      return "";
    }
    String median = Numbers.format(figure.metric(), samples.median());
    return samples.values().size() == 1
        ? median
        : median + " ±" + Math.round(samples.spreadPercent()) + "%";
  }
}
