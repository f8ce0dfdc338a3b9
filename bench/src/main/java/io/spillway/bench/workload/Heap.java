package io.spillway.bench.workload;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;

/** Runs one method of {@link HeapBenchmark} in one JMH fork. */
public record Heap(String method, boolean byValue) implements Workload {
  private static final int ITERATIONS = 3;

  @Override
  public boolean forksItself() {
    return true;
  }

  @Override
  public Map<Metric, Double> measure(Trial trial) throws IOException {
    var iteration = TimeValue.nanoseconds(trial.period().toNanos() / ITERATIONS);
    Path log = trial.directory().resolve("jmh.log");
    Options options =
        new OptionsBuilder()
            .include(Pattern.quote(HeapBenchmark.class.getName() + "." + method) + "$")
            .param("contender", trial.contender().name())
            .param("byValue", Boolean.toString(byValue))
            .param("directory", trial.directory().toString())
            .forks(1)
            .jvmArgs(trial.jvmArgs().toArray(String[]::new))
            .warmupIterations(ITERATIONS)
            .warmupTime(iteration)
            .measurementIterations(ITERATIONS)
            .measurementTime(iteration)
            .shouldFailOnError(true)
            .output(log.toString())
            .build();
    try {
      return Map.of(Metric.RATE, new Runner(options).runSingle().getPrimaryResult().getScore());
    } catch (RunnerException e) {
      throw new IOException(e.getMessage() + "\n" + Files.readString(log), e);
    }
  }
}
