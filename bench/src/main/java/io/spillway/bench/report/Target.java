package io.spillway.bench.report;

import io.spillway.bench.contender.Contender;
import io.spillway.bench.workload.Metric;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/**
 * What a figure should reach: at least this where more is better, at most this where less is.
 *
 * @param bound a multiple of the best of the peers or, with no peers, the figure itself
 */
public record Target(Metric metric, Contender subject, double bound, List<Contender> peers) {

  public static Target of(Metric metric, double bound, Contender... peers) {
    return new Target(metric, Contender.SPILLWAY, bound, List.of(peers));
  }

  public Target forSubject(Contender other) {
    return new Target(metric, other, bound, peers);
  }

  /** Compares medians. There is no verdict unless the subject and all the peers were measured. */
  String verdict(Figure figure) {
    String who = subject == Contender.SPILLWAY ? "" : subject.title() + ": ";
    String sign = metric.moreIsBetter() ? "≥ " : "≤ ";
    String goal =
        sign + (peers.isEmpty() ? Numbers.format(metric, bound) : Numbers.digits(bound, 3) + " ×");
    if (!figure.samples().containsKey(subject) || !figure.samples().keySet().containsAll(peers)) {
      return who + goal + ", not judged";
    }
    double value = median(figure, subject);
    if (peers.isEmpty()) {
      return who + goal + ", " + outcome(value);
    }
    Comparator<Contender> order = Comparator.comparingDouble(peer -> median(figure, peer));
    Contender best =
        peers.stream().max(metric.moreIsBetter() ? order : order.reversed()).orElseThrow();
    double ratio = value / median(figure, best);
    return "%s%s × %s; %s, %s"
        .formatted(who, Numbers.digits(ratio, 3), best.title(), goal, outcome(ratio));
  }

  private String outcome(double value) {
    return (metric.moreIsBetter() ? value >= bound : value <= bound) ? "met" : "**missed**";
  }

  private static double median(Figure figure, Contender contender) {
    return Objects.requireNonNull(figure.samples().get(contender)).median();
  }
}
