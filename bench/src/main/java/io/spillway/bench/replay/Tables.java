package io.spillway.bench.replay;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import io.spillway.bench.report.Numbers;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** The results in Markdown: a table for each mode and measure, a column for each player. */
final class Tables {
  private Tables() {}

  static String render(List<Result> results) {
    var text = new StringBuilder();
    group(results, result -> result.round().mode())
        .forEach(
            (mode, ofMode) -> {
              for (Measure measure : Measure.values()) {
                List<Result> having =
                    ofMode.stream()
                        .filter(result -> result.figures().containsKey(measure))
                        .toList();
                if (!having.isEmpty()) {
                  text.append(table(mode, measure, having));
                }
              }
            });
    return text.toString();
  }

  /** Groups in the order of first appearance. */
  static <K> Map<K, List<Result>> group(List<Result> results, Function<Result, K> key) {
    return results.stream().collect(groupingBy(key, LinkedHashMap::new, toList()));
  }

  private static String table(Mode mode, Measure measure, List<Result> results) {
    List<String> players = results.stream().map(Result::player).distinct().toList();
    var table = new StringBuilder("### " + mode.title + ": " + measure.title + "\n\n");
    table.append(line("Trace", mode.lastTier, players, player -> player));
    table.append(line("---", "--:", players, player -> "--:"));
    group(results, result -> result.round().scale())
        .forEach(
            (scale, ofScale) -> {
              Map<Round, List<Result>> rounds = group(ofScale, Result::round);
              rounds.forEach(
                  (round, ofRound) ->
                      table.append(
                          line(
                              round.trace().name(),
                              round.size().label(),
                              players,
                              player -> mean(measure, player, ofRound, 1))));
              if (rounds.size() > 1) {
                table.append(
                    line(
                        "**mean**",
                        Numbers.digits(scale, 3) + " ×",
                        players,
                        player -> mean(measure, player, ofScale, rounds.size())));
              }
            });
    return table.append('\n').toString();
  }

  /** Blank unless the player has a figure for every round. */
  private static String mean(Measure measure, String player, List<Result> results, int rounds) {
    var figures =
        results.stream()
            .filter(result -> result.player().equals(player))
            .mapToDouble(result -> result.figure(measure))
            .summaryStatistics();
    return figures.getCount() == rounds ? measure.format(figures.getAverage()) : "";
  }

  private static String line(
      String trace, String size, List<String> players, Function<String, String> cell) {
    return players.stream()
        .map(player -> pad(cell.apply(player), Math.max(6, player.length())))
        .collect(joining(" | ", "| %-12s | %12s | ".formatted(trace, size), " |\n"));
  }

  private static String pad(String text, int width) {
    return " ".repeat(Math.max(0, width - text.length())) + text;
  }
}
