package io.spillway.bench;

import io.spillway.bench.contender.Contender;
import io.spillway.bench.workload.Metric;
import io.spillway.bench.workload.Trial;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Runs one trial in a JVM of its own: both ends, and the file of figures between them. */
final class Fork {
  private static final String FIGURES = "figures";
  private static final int TIMEOUT_MINUTES = 20;

  private Fork() {}

  static Map<Metric, Double> measure(Row row, Trial trial)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(row.workload().jvmArgs());
    command.addAll(trial.jvmArgs());
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Fork.class.getName()));
    command.addAll(
        List.of(
            row.name(),
            trial.contender().name(),
            Double.toString(trial.scale()),
            trial.period().toString(),
            trial.directory().toString()));
    Path log = trial.directory().resolve("output.log");
    Process child =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    try {
      if (!child.waitFor(TIMEOUT_MINUTES, TimeUnit.MINUTES)) {
        throw new IOException("its JVM did not finish in " + TIMEOUT_MINUTES + " minutes");
      } else if (child.exitValue() != 0) {
        throw new IOException("its JVM exited with status " + child.exitValue());
      }
    } finally {
      child.destroyForcibly();
      Files.copy(log, System.out);
    }
    Map<Metric, Double> figures = new EnumMap<>(Metric.class);
    for (String line : Files.readAllLines(trial.directory().resolve(FIGURES))) {
      String[] parts = line.split("=", 2);
      figures.put(Metric.valueOf(parts[0]), Double.valueOf(parts[1]));
    }
    return figures;
  }

  public static void main(String[] args) throws Exception {
    // A contender's threads must not keep a failed JVM alive, nor die unnoticed.
    Thread.setDefaultUncaughtExceptionHandler(
        (thread, failure) -> {
          failure.printStackTrace();
          System.exit(1);
        });
    var trial =
        new Trial(
            Contender.valueOf(args[1]),
            Double.parseDouble(args[2]),
            Duration.parse(args[3]),
            Path.of(args[4]),
            List.of());
    Map<Metric, Double> figures = Rows.named(args[0]).workload().measure(trial);
    Files.write(
        trial.directory().resolve(FIGURES),
        figures.entrySet().stream().map(e -> e.getKey() + "=" + e.getValue()).toList());
    System.exit(0);
  }
}
