package io.spillway.bench;

import io.spillway.bench.contender.Contender;
import io.spillway.bench.replay.Replay;
import io.spillway.bench.report.Chart;
import io.spillway.bench.report.Figure;
import io.spillway.bench.report.Numbers;
import io.spillway.bench.report.Samples;
import io.spillway.bench.report.Table;
import io.spillway.bench.soak.Soak;
import io.spillway.bench.workload.Metric;
import io.spillway.bench.workload.Trial;
import java.io.IOException;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import picocli.CommandLine;

/** Runs the chosen rows and reports them. A missed target is a result; a failed trial an error. */
public final class Bench {
  private static final PrintStream OUT = new PrintStream(System.out, true, StandardCharsets.UTF_8);

  private final Options options;
  private final int trials;
  private final List<Figure> figures = new ArrayList<>();
  private final List<String> failures = new ArrayList<>();
  private int started;

  private Bench(Options options) {
    this.options = options;
    this.trials =
        options.runs()
            * options.rows().stream().mapToInt(row -> options.contenders(row).size()).sum();
  }

  public static void main(String[] args) throws IOException {
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(() -> ProcessHandle.current().children().forEach(ProcessHandle::destroy)));
    System.exit(run(args));
  }

  static int run(String... args) throws IOException {
    String[] rest = Arrays.stream(args).skip(1).toArray(String[]::new);
    var writer = new PrintWriter(OUT, true, StandardCharsets.UTF_8);
    return switch (args.length == 0 ? "" : args[0]) {
      case "replay" -> Replay.run(OUT, System.err, rest);
      case "scale" -> Scale.run(writer, rest);
      case "soak" -> Soak.run(writer, rest);
      default -> runRows(args);
    };
  }

  private static int runRows(String... args) throws IOException {
    var options = new Options();
    var parser = new CommandLine(options).setCaseInsensitiveEnumValuesAllowed(true);
    try {
      parser.parseArgs(args);
      options.check();
    } catch (CommandLine.ParameterException | IllegalArgumentException e) {
      System.err.println(e.getMessage());
      return CommandLine.ExitCode.USAGE;
    }
    if (options.common.wantsHelp()) {
      parser.usage(OUT);
    } else if (options.list) {
      options
          .rows()
          .forEach(
              row -> OUT.printf("%-19s %-34s %s%n", row.name(), row.title(), row.contenders()));
    } else {
      return new Bench(options).measureAll();
    }
    return CommandLine.ExitCode.OK;
  }

  private int measureAll() throws IOException {
    Files.createDirectories(options.out);
    for (Row row : options.rows()) {
      measure(row);
      // After every row, so that a run that is cut short keeps what it has.
      Files.writeString(options.out.resolve("results.md"), report());
      Files.writeString(options.out.resolve("results.svg"), Chart.render(figures));
    }
    OUT.printf("%n%s%nWrote results.md and results.svg in %s%n", report(), options.out);
    return failures.isEmpty() ? CommandLine.ExitCode.OK : CommandLine.ExitCode.SOFTWARE;
  }

  /** Contenders take turns, and a different one goes first each time, so drift hits all alike. */
  private void measure(Row row) throws IOException {
    Map<Metric, Map<Contender, List<Double>>> values = new EnumMap<>(Metric.class);
    List<Contender> order = new ArrayList<>(options.contenders(row));
    for (int run = 1; run <= options.runs(); run++) {
      for (Contender contender : order) {
        trial(row, contender, run)
            .forEach(
                (metric, value) ->
                    values
                        .computeIfAbsent(metric, m -> new EnumMap<>(Contender.class))
                        .computeIfAbsent(contender, c -> new ArrayList<>())
                        .add(value));
      }
      Collections.rotate(order, -1);
    }
    values.forEach(
        (metric, byContender) -> {
          SortedMap<Contender, Samples> samples = new TreeMap<>();
          byContender.forEach((contender, runs) -> samples.put(contender, new Samples(runs)));
          var targets = row.targets().stream().filter(target -> target.metric() == metric).toList();
          figures.add(new Figure(row.title(), metric, samples, targets));
        });
  }

  private Map<Metric, Double> trial(Row row, Contender contender, int run) throws IOException {
    String name = row.name() + "-" + contender + "-" + run;
    OUT.printf("[%d/%d] %s, %s, run %d: ", ++started, trials, row.name(), contender, run);
    if (!contender.isInstalled()) {
      OUT.println("skipped: " + contender.title() + " is not installed");
      return Map.of();
    }
    try (var scratch = options.common.scratch()) {
      Trial trial = options.trial(contender, name, scratch.path());
      Map<Metric, Double> result =
          row.workload().forksItself() ? row.workload().measure(trial) : Fork.measure(row, trial);
      List<String> words = new ArrayList<>();
      result.forEach(
          (metric, value) ->
              words.add((metric.title() + " " + Numbers.format(metric, value)).strip()));
      OUT.println(String.join(", ", words));
      return result;
    } catch (Exception e) {
      OUT.println("failed: " + e.getMessage());
      failures.add(name);
      return Map.of();
    }
  }

  private String report() {
    return Table.render(figures)
        + "\nMedian of %s run(s) ± half the range, at scale %s with periods of %s s. JDK %s, %s %s, %s cores.%s\n"
            .formatted(
                options.runs(),
                options.scale(),
                options.seconds(),
                Runtime.version(),
                System.getProperty("os.name"),
                System.getProperty("os.arch"),
                Runtime.getRuntime().availableProcessors(),
                options.jvmArgs.isEmpty()
                    ? ""
                    : " JVM options: " + String.join(" ", options.jvmArgs))
        + (failures.isEmpty() ? "" : "\n**Failed:** " + String.join(", ", failures) + "\n");
  }
}
