package io.spillway.bench.soak;

import io.spillway.bench.cli.CommonOptions;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code soak} command: samples a {@link Load} while it runs, and judges it. */
@Command(
    name = "bench soak",
    sortOptions = false,
    showDefaultValues = true,
    description = "Keeps mixed load on all tiers, and fails on a leak or a wrong read.")
public final class Soak implements Callable<Integer> {
  private static final int SAMPLES = 40;
  private static final int MAX_THREADS = 1_000;

  @Option(names = "--minutes", description = "How long. The first quarter is the warm-up.")
  double minutes = 20;

  @Option(names = "--threads", description = "Threads that use the caches.")
  int threads = 4;

  @Option(names = "--rate", description = "Operations a second at most, or 0 for no limit.")
  int rate;

  @Mixin CommonOptions common = new CommonOptions();

  private final PrintWriter out;
  private final Map<Gauge, List<Double>> samples = new EnumMap<>(Gauge.class);
  private final List<String> failures = new ArrayList<>();

  private Soak(PrintWriter out) {
    this.out = out;
  }

  /** Returns the exit status. */
  public static int run(PrintWriter out, String... args) {
    return new CommandLine(new Soak(out)).setOut(out).execute(args);
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (!(minutes > 0) || threads < 1 || threads > MAX_THREADS || rate < 0) {
      System.err.println(
          "--minutes must be positive, --threads from 1 to " + MAX_THREADS + ", --rate 0 or more");
      return ExitCode.USAGE;
    }
    try (var scratch = common.scratch();
        var load = new Load(scratch.path(), threads, rate)) {
      load.start();
      watch(load, scratch.path());
      load.stop();
      judge(load);
    }
    out.println(failures.isEmpty() ? "Passed" : "Failed: " + String.join("; ", failures));
    return failures.isEmpty() ? ExitCode.OK : ExitCode.SOFTWARE;
  }

  private void watch(Load load, Path files) throws InterruptedException {
    out.printf("%8s %14s %7s", "seconds", "operations", "faults");
    for (Gauge gauge : Gauge.values()) {
      out.printf(" %14s", gauge.title);
    }
    out.println();
    long start = System.nanoTime();
    for (int sample = 1; sample <= SAMPLES; sample++) {
      long due = start + (long) (TimeUnit.MINUTES.toNanos(1) * minutes * sample / SAMPLES);
      TimeUnit.NANOSECONDS.sleep(due - System.nanoTime());
      load.takeFaults().forEach(fault -> fault.printStackTrace(out));
      out.printf(
          "%8.0f %,14d %,7d",
          (System.nanoTime() - start) / 1e9, load.operations(), load.faultCount());
      for (Gauge gauge : Gauge.values()) {
        double value = gauge.read(files);
        samples.computeIfAbsent(gauge, unused -> new ArrayList<>()).add(value);
        out.printf(gauge == Gauge.THREADS ? " %14.0f" : " %14.2f", value);
      }
      out.println();
    }
  }

  private void judge(Load load) {
    load.takeFaults().forEach(fault -> fault.printStackTrace(out));
    out.printf("%n%,d operations, %,d faults%n", load.operations(), load.faultCount());
    load.counts().forEach(out::println);
    if (load.faultCount() > 0) {
      failures.add("a read was wrong, or a call failed");
    }
    if (!load.isExercised()) {
      failures.add("too little load to reach every tier and to overflow flash");
    }
    samples.forEach(
        (gauge, values) -> {
          var trend = Gauge.Trend.of(values);
          out.printf(
              "%s: early peak %.2f, late median %.2f%n", gauge.title, trend.early(), trend.late());
          if (!trend.isFlat()) {
            failures.add(gauge.title + " grew");
          }
        });
  }
}
