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

/** Runs one trial in a JVM of its own. */
final class Fork {
  private static final int TIMEOUT_MINUTES = 20;

  private Fork() {}

  static Map<Metric, Double> measure(Row row, Trial trial)
      throws IOException, InterruptedException {
    List<String> jvmArgs = new ArrayList<>(row.workload().jvmArgs());
    jvmArgs.addAll(trial.jvmArgs());
    Path log = trial.directory().resolve("output.log");
    Process child =
        MeasuredJvm.command(
                jvmArgs,
                Fork.class,
                row.name(),
                trial.contender().name(),
                Double.toString(trial.scale()),
                trial.period().toString(),
                trial.directory().toString())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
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
    MeasuredJvm.figuresIn(trial.directory())
        .forEach((name, value) -> figures.put(Metric.valueOf(name), value));
    return figures;
  }

  public static void main(String[] args) throws Exception {
    var trial =
        new Trial(
            Contender.valueOf(args[1]),
            Double.parseDouble(args[2]),
            Duration.parse(args[3]),
            Path.of(args[4]),
            List.of());
    MeasuredJvm.run(trial.directory(), () -> Rows.named(args[0]).workload().measure(trial));
  }
}
