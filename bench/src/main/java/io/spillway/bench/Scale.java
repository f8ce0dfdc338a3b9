package io.spillway.bench;

import io.spillway.bench.cli.CommonOptions;
import io.spillway.bench.workload.LargeCache;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code scale} command: runs each step of each {@link LargeCache} in a JVM of its own. */
@Command(
    name = "bench scale",
    sortOptions = false,
    description = "Fills, reads, closes and reopens caches of several sizes in -Xmx256m.")
final class Scale implements Callable<Integer> {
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

  @Mixin CommonOptions common = new CommonOptions();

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
      try (var scratch = common.scratch()) {
        for (Step step : Step.values()) {
          int status = fork(step, entries, scratch.path());
          if (status != 0) {
            out.println("Failed: its JVM exited with status " + status);
            return ExitCode.SOFTWARE;
          }
          MeasuredJvm.figuresIn(scratch.path())
              .forEach(
                  (title, value) ->
                      rows.computeIfAbsent(title, absent -> new ArrayList<>()).add(value));
        }
      }
      // After every size, so that a run that is cut short shows what it has.
      print(sizes.subList(0, measured), rows);
    }
    return ExitCode.OK;
  }

  private int fork(Step step, int entries, Path scratch) throws IOException, InterruptedException {
    List<String> args = new ArrayList<>();
    args.add("-Xmx256m");
    args.add("-XX:MaxDirectMemorySize=" + (DIRECT_BYTES + DIRECT_BYTES_PER_ENTRY * entries));
    args.add("-XX:+ExitOnOutOfMemoryError");
    args.add("-XX:+AlwaysActAsServerClassMachine");
    args.add("-Dorg.slf4j.simpleLogger.defaultLogLevel=warn");
    args.addAll(jvmArgs);
    Process child =
        MeasuredJvm.command(
                args, Scale.class, step.name(), Integer.toString(entries), scratch.toString())
            .inheritIO()
            .start();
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
  public static void main(String[] args) throws Exception {
    Path scratch = Path.of(args[2]);
    var cache = new LargeCache(Integer.parseInt(args[1]), scratch.resolve("cache"), System.out);
    MeasuredJvm.run(scratch, Step.valueOf(args[0]) == Step.FILL ? cache::fill : cache::reopen);
  }
}
