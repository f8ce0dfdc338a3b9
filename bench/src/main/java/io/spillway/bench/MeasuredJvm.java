package io.spillway.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;

/** A JVM that is started for one measurement: both ends, and the file of figures between them. */
final class MeasuredJvm {
  private static final String FIGURES = "figures";

  private MeasuredJvm() {}

  static ProcessBuilder command(List<String> jvmArgs, Class<?> main, String... args) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(jvmArgs);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    command.addAll(List.of(args));
    return new ProcessBuilder(command);
  }

  /** Measures, in the new JVM, and leaves the figures in the directory. */
  static void run(Path directory, Callable<Map<?, Double>> measurement) throws Exception {
    // A contender's threads must not keep a failed JVM alive, nor die unnoticed.
    Thread.setDefaultUncaughtExceptionHandler(
        (thread, failure) -> {
          failure.printStackTrace();
          System.exit(1);
        });
    Files.write(
        directory.resolve(FIGURES),
        measurement.call().entrySet().stream().map(e -> e.getKey() + "=" + e.getValue()).toList());
    System.exit(0);
  }

  /** The figures that a run has left, by name and in their order. */
  static Map<String, Double> figuresIn(Path directory) throws IOException {
    Map<String, Double> figures = new LinkedHashMap<>();
    for (String line : Files.readAllLines(directory.resolve(FIGURES))) {
      String[] parts = line.split("=", 2);
      figures.put(parts[0], Double.valueOf(parts[1]));
    }
    return figures;
  }
}
