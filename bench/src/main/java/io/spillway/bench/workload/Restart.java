package io.spillway.bench.workload;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.spillway.bench.contender.Contender;
import io.spillway.bench.contender.Shape;
import io.spillway.bench.contender.Subject;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.lang.ProcessBuilder.Redirect;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * One JVM fills a persistent cache, and closes it or is killed a second later. Another, which has
 * run no cache before, opens it. What it finds after a close is set against what the cache held.
 */
public record Restart(Dataset data, boolean killed) implements Workload {
  private static final String FILLED = "filled";
  private static final String HOLDS = "holds ";
  private static final String CLOSED_IN = "closed in ";

  @Override
  public Map<Metric, Double> measure(Trial trial) throws Exception {
    Map<Metric, Double> figures = new EnumMap<>(Metric.class);
    int entries = trial.scaled(data.entries());
    long held = entries;
    Process filler = startFiller(trial);
    try (var output = new BufferedReader(new InputStreamReader(filler.getInputStream(), UTF_8))) {
      if (killed) {
        awaitLine(output, FILLED);
      } else {
        held = Long.parseLong(awaitLine(output, HOLDS));
        figures.put(Metric.MISSING_BEFORE, (double) (entries - held));
        figures.put(Metric.CLOSE_SECONDS, Double.valueOf(awaitLine(output, CLOSED_IN)));
      }
    } finally {
      filler.destroyForcibly().waitFor();
    }

    long start = System.nanoTime();
    try (Subject<byte[]> cache = open(trial)) {
      figures.put(Metric.OPEN_SECONDS, secondsSince(start));
      figures.put(Metric.FOUND_PERCENT, 100.0 * data.countHits(cache, entries) / held);
    }
    return figures;
  }

  /** The first JVM. */
  public static void main(String[] args) throws Exception {
    var data = new Dataset(Integer.parseInt(args[0]), Integer.parseInt(args[1]));
    var restart = new Restart(data, Boolean.parseBoolean(args[2]));
    var trial =
        new Trial(
            Contender.valueOf(args[3]),
            Double.parseDouble(args[4]),
            Duration.ZERO,
            Path.of(args[5]),
            List.of());
    Subject<byte[]> cache = restart.open(trial);
    data.fill(cache, trial.scaled(data.entries()));
    if (restart.killed) {
      Thread.sleep(1_000);
      System.out.println(FILLED);
    } else {
      System.out.println(HOLDS + data.countHits(cache, trial.scaled(data.entries())));
      long start = System.nanoTime();
      cache.close();
      System.out.println(CLOSED_IN + secondsSince(start));
    }
    System.in.readAllBytes(); // until it is killed
  }

  private Subject<byte[]> open(Trial trial) {
    Shape<byte[]> shape = trial.flashShape(data.flashBytes(), trial.directory().resolve("cache"));
    return trial.contender().open(shape);
  }

  private Process startFiller(Trial trial) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Restart.class.getName()));
    Stream.of(
            data.entries(),
            data.valueBytes(),
            killed,
            trial.contender().name(),
            trial.scale(),
            trial.directory())
        .forEach(argument -> command.add(argument.toString()));
    return new ProcessBuilder(command).redirectError(Redirect.INHERIT).start();
  }

  /** Returns what follows the prefix. */
  private static String awaitLine(BufferedReader output, String prefix) throws IOException {
    for (String line = output.readLine(); line != null; line = output.readLine()) {
      if (line.startsWith(prefix)) {
        return line.substring(prefix.length());
      }
    }
    throw new IOException("The JVM that fills the cache ended early");
  }

  private static double secondsSince(long startNanos) {
    return (System.nanoTime() - startNanos) / 1e9;
  }
}
