package io.spillway.bench;

import io.spillway.bench.contender.Scratch;
import io.spillway.bench.workload.LargeCache;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code scale} command: runs each step of each {@link LargeCache} in a JVM of its own. */
@Command(
    name = "bench scale",
    sortOptions = false,
    description = "Fills, reads, closes and reopens caches of several sizes in -Xmx256m.")
final class Scale implements Callable<Integer> {
  private static final String FIGURES = "figures";
  private static final long DIRECT_BYTES = 256 << 20;
  private static final long DIRECT_BYTES_PER_ENTRY = 40;

  @Parameters(paramLabel = "ENTRIES", description = "The sizes. Default: 5000000 50000000.")
  List<Integer> sizes = List.of(5_000_000, 50_000_000);

  @Option(
      names = "--jvm-args",
      paramLabel = "ARGS",
      split = " +",
      splitSynopsisLabel = " ",
      description = "For the measured JVMs.")
  List<String> jvmArgs = new ArrayList<>();

  @Option(
      names = "--dir",
      paramLabel = "DIR",
      description = "On the drive to measure. Default: the temp directory.")
  Path directory = Path.of(System.getProperty("java.io.tmpdir"));

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  private final PrintWriter out;

  private Scale(PrintWriter out) {
    this.out = out;
  }

  /** Returns the exit status. */
  static int run(PrintWriter out, String... args) {
    return new CommandLine(new Scale(out)).setOut(out).execute(args);
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (sizes.stream().anyMatch(entries -> entries < 1)) {
      System.err.println("ENTRIES must be positive");
      return ExitCode.USAGE;
    }
    Map<String, List<Double>> rows = new LinkedHashMap<>();
    for (int measured = 1; measured <= sizes.size(); measured++) {
      int entries = sizes.get(measured - 1);
      out.printf("%,d entries%n", entries);
      try (var scratch = Scratch.in(Files.createDirectories(directory))) {
        for (Step step : Step.values()) {
          int status = fork(step, entries, scratch.path());
          if (status != 0) {
            out.println("Failed: its JVM exited with status " + status);
            return ExitCode.SOFTWARE;
          }
          for (String line : Files.readAllLines(scratch.path().resolve(FIGURES))) {
            String[] parts = line.split("=", 2);
            rows.computeIfAbsent(parts[0], title -> new ArrayList<>())
                .add(Double.valueOf(parts[1]));
          }
        }
      }
      // After every size, so that a run that is cut short shows what it has.
      print(sizes.subList(0, measured), rows);
    }
    return ExitCode.OK;
  }

  private int fork(Step step, int entries, Path scratch) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("-Xmx256m");
    command.add("-XX:MaxDirectMemorySize=" + (DIRECT_BYTES + DIRECT_BYTES_PER_ENTRY * entries));
    command.add("-XX:+ExitOnOutOfMemoryError");
    command.add("-XX:+AlwaysActAsServerClassMachine");
    command.add("-Dorg.slf4j.simpleLogger.defaultLogLevel=warn");
    command.addAll(jvmArgs);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Scale.class.getName()));
    command.addAll(List.of(step.name(), Integer.toString(entries), scratch.toString()));
    Process child = new ProcessBuilder(command).inheritIO().start();
    try {
      return child.waitFor();
    } finally {
      child.destroyForcibly();
    }
  }

  private void print(List<Integer> measured, Map<String, List<Double>> rows) {
    out.printf("%n| %-30s |", "entries");
    measured.forEach(entries -> out.printf(" %13s |", String.format("%,d", entries)));
    out.printf("%n|%s|%s%n", "-".repeat(32), "--------------:|".repeat(measured.size()));
    rows.forEach(
        (title, values) -> {
          out.printf("| %-30s |", title);
          values.forEach(value -> out.printf(value > 100 ? " %,13.0f |" : " %13.2f |", value));
          out.println();
        });
    out.println();
  }

  private enum Step {
    FILL,
    REOPEN
  }

  /** The measured JVM. */
  public static void main(String[] args) throws IOException {
    Thread.setDefaultUncaughtExceptionHandler(
        (thread, failure) -> {
          failure.printStackTrace();
          System.exit(1);
        });
    Path scratch = Path.of(args[2]);
    var cache = new LargeCache(Integer.parseInt(args[1]), scratch.resolve("cache"), System.out);
    Map<String, Double> figures =
        switch (Step.valueOf(args[0])) {
          case FILL -> cache.fill();
          case REOPEN -> cache.reopen();
        };
    Files.write(
        scratch.resolve(FIGURES),
        figures.entrySet().stream().map(e -> e.getKey() + "=" + e.getValue()).toList());
  }
}
