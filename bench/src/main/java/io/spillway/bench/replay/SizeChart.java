package io.spillway.bench.replay;

import static java.util.stream.Collectors.joining;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToLongFunction;

/** Hit ratio against size as SVG: a panel for each trace and mode, a line for each player. */
final class SizeChart {
  private static final int WIDTH = 760;
  private static final int PANEL_HEIGHT = 310;
  private static final int LEFT = 70;
  private static final int PLOT_WIDTH = 480;
  private static final int PLOT_TOP = 44;
  private static final int PLOT_HEIGHT = 210;
  private static final int INSET = 24;
  private static final int LEGEND_AT = LEFT + PLOT_WIDTH + 16;
  private static final int LINE = 18;
  private static final List<String> COLORS =
      List.of(
          "#1f77b4", "#ff7f0e", "#2ca02c", "#d62728", "#9467bd", "#8c564b", "#e377c2", "#17becf",
          "#bcbd22", "#444444");

  private final StringBuilder body = new StringBuilder();
  private final List<String> players;
  private int top;

  private SizeChart(List<String> players) {
    this.players = players;
  }

  static String render(List<Result> results) {
    var chart = new SizeChart(results.stream().map(Result::player).distinct().toList());
    Tables.group(results, result -> List.of(result.round().mode(), result.round().trace()))
        .values()
        .forEach(chart::panel);
    return """
        <svg xmlns="http://www.w3.org/2000/svg" width="%s" height="%s" font-family="sans-serif" font-size="12">
        <title>Hit ratio against size</title>
        <rect width="100%%" height="100%%" fill="white"/>
        %s</svg>
        """
        .formatted(WIDTH, chart.top, chart.body);
  }

  private void panel(List<Result> results) {
    Round first = results.get(0).round();
    text(
        LEFT,
        top + PLOT_TOP - LINE,
        "font-weight='bold'",
        first.trace().name() + ". " + first.mode().title + ": hit ratio");
    ToLongFunction<Result> x = sizeAxis(results);
    ToLongFunction<Result> y = ratioAxis(results);
    int legendY = top + PLOT_TOP;
    for (var ofPlayer : Tables.group(results, Result::player).entrySet()) {
      String player = ofPlayer.getKey();
      String color = COLORS.get(players.indexOf(player) % COLORS.size());
      String stroke =
          "fill='none' stroke-width='2' stroke='"
              + color
              + (player.startsWith("exact") ? "' stroke-dasharray='5 3'" : "'");
      String points =
          ofPlayer.getValue().stream()
              .map(r -> x.applyAsLong(r) + "," + y.applyAsLong(r))
              .collect(joining(" "));
      body.append("<polyline points='%s' %s/>\n".formatted(points, stroke));
      for (Result result : ofPlayer.getValue()) {
        body.append(
            "<circle cx='%s' cy='%s' r='3' fill='%s'/>\n"
                .formatted(x.applyAsLong(result), y.applyAsLong(result), color));
      }
      body.append("<path d='M%s %sh21' %s/>\n".formatted(LEGEND_AT, legendY, stroke));
      text(LEGEND_AT + 28, legendY + 4, "", player);
      legendY += LINE;
    }
    top += PANEL_HEIGHT;
  }

  /** Draws a logarithmic axis with a label at each size, and returns its scale. */
  private ToLongFunction<Result> sizeAxis(List<Result> results) {
    DoubleSummaryStatistics logs =
        results.stream().mapToDouble(SizeChart::logSize).summaryStatistics();
    double span = logs.getMax() - logs.getMin();
    ToLongFunction<Result> x =
        result ->
            LEFT
                + INSET
                + Math.round(
                    (PLOT_WIDTH - 2 * INSET)
                        * (span == 0 ? 0.5 : (logSize(result) - logs.getMin()) / span));
    int bottom = top + PLOT_TOP + PLOT_HEIGHT;
    Tables.group(results, result -> result.round().size())
        .forEach(
            (size, ofSize) ->
                text(
                    x.applyAsLong(ofSize.get(0)),
                    bottom + LINE,
                    "text-anchor='middle'",
                    size.label()));
    text(
        LEFT + PLOT_WIDTH / 2,
        bottom + 2 * LINE,
        "text-anchor='middle'",
        results.get(0).round().mode().lastTier + ", on a log scale");
    return x;
  }

  /** Draws grid lines at round percentages around the results, and returns their scale. */
  private ToLongFunction<Result> ratioAxis(List<Result> results) {
    DoubleSummaryStatistics percents =
        results.stream().mapToDouble(result -> 100 * result.hitRatio()).summaryStatistics();
    double span = percents.getMax() - percents.getMin();
    int step = span > 30 ? 10 : span > 12 ? 5 : span > 6 ? 2 : 1;
    int low = (int) percents.getMin() / step * step;
    int high = ((int) percents.getMax() / step + 1) * step;
    int bottom = top + PLOT_TOP + PLOT_HEIGHT;
    for (int percent = low; percent <= high; percent += step) {
      int y = bottom - PLOT_HEIGHT * (percent - low) / (high - low);
      body.append("<path d='M%s %sh%s' stroke='#dddddd'/>\n".formatted(LEFT, y, PLOT_WIDTH));
      text(LEFT - 8, y + 4, "text-anchor='end'", percent + "%");
    }
    return result ->
        bottom - Math.round(PLOT_HEIGHT * (100 * result.hitRatio() - low) / (high - low));
  }

  private static double logSize(Result result) {
    return Math.log((double) result.round().size().capacity());
  }

  private void text(long x, long y, String style, String text) {
    String escaped = text.replace("&", "&amp;").replace("<", "&lt;");
    body.append("<text x='%s' y='%s' %s>%s</text>\n".formatted(x, y, style, escaped));
  }
}
