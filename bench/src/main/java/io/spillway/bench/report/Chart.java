package io.spillway.bench.report;

import io.spillway.bench.contender.Contender;
import io.spillway.bench.workload.Metric;
import java.util.List;

/** The rates as SVG bars. Each workload has its own scale, and a whisker spans the runs. */
public final class Chart {
  private static final int WIDTH = 760;
  private static final int MARGIN = 16;
  private static final int LINE = 20;
  private static final int BARS_AT = 180;
  private static final int LONGEST_BAR = 480;

  private final StringBuilder body = new StringBuilder();
  private int top = MARGIN;

  private Chart() {}

  public static String render(List<Figure> figures) {
    var chart = new Chart();
    figures.stream().filter(figure -> figure.metric() == Metric.RATE).forEach(chart::group);
    return """
        <svg xmlns="http://www.w3.org/2000/svg" width="%s" height="%s" font-family="sans-serif" font-size="13">
        <title>Operations per second; longer is better</title>
        <rect width="100%%" height="100%%" fill="white"/>
        %s</svg>
        """
        .formatted(WIDTH, chart.top, chart.body);
  }

  private void group(Figure figure) {
    double most = figure.samples().values().stream().mapToDouble(Samples::max).max().orElse(1);
    text(MARGIN, "font-weight='bold'", figure.title());
    top += LINE;
    figure.samples().forEach((contender, samples) -> bar(contender, samples, LONGEST_BAR / most));
    top += MARGIN;
  }

  private void bar(Contender contender, Samples samples, double pixelsPerUnit) {
    long length = Math.max(1, Math.round(samples.median() * pixelsPerUnit));
    long low = BARS_AT + Math.round(samples.min() * pixelsPerUnit);
    long high = BARS_AT + Math.round(samples.max() * pixelsPerUnit);
    text(BARS_AT - 8, "text-anchor='end'", contender.title());
    body.append(
        "<rect x='%s' y='%s' width='%s' height='%s' fill='%s'/>\n"
            .formatted(
                BARS_AT,
                top + 2,
                length,
                LINE - 4,
                contender.isSpillway() ? "#1f77b4" : "#b0b7bf"));
    body.append("<path d='M%s %sH%s' stroke='black'/>\n".formatted(low, top + LINE / 2, high));
    text(high + 6, "", Numbers.format(Metric.RATE, samples.median()));
    top += LINE;
  }

  private void text(long x, String style, String text) {
    String escaped = text.replace("&", "&amp;").replace("<", "&lt;");
    body.append("<text x='%s' y='%s' %s>%s</text>\n".formatted(x, top + LINE - 5, style, escaped));
  }
}
