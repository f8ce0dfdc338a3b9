package io.spillway.bench;

import io.spillway.bench.cli.CommonOptions;
import io.spillway.bench.contender.Contender;
import io.spillway.bench.workload.Trial;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command line. */
@Command(
    name = "bench",
    sortOptions = false,
    description = "Measures Spillway beside its peers.",
    footer = "Other commands, each with --help: bench replay, bench scale, bench soak")
final class Options {
  private static final List<String> STANDARD_JVM_ARGS =
      List.of(
          "-Xms1g",
          "-Xmx1g",
          "-XX:+AlwaysPreTouch",
          "-XX:+ExitOnOutOfMemoryError",
          "-XX:+AlwaysActAsServerClassMachine",
          "-Dorg.jboss.logging.provider=slf4j",
          "-Dorg.slf4j.simpleLogger.log.org.hibernate=error",
          "-Dorg.slf4j.simpleLogger.defaultLogLevel=warn");

  @Parameters(
      paramLabel = "ROW",
      description = "Rows, or groups such as heap, fill and hit. Default: all.")
  List<String> words = new ArrayList<>();

  @Option(
      names = {"-c", "--contenders"},
      split = ",",
      paramLabel = "NAME",
      description = "Only these of: ${COMPLETION-CANDIDATES}.")
  List<Contender> contenders = new ArrayList<>();

  @Option(names = "--quick", description = "Short for --runs 1 --scale 0.05 --seconds 0.75.")
  boolean quick;

  @Option(names = "--runs", description = "Runs of each contender, taken in turns. Default: 3.")
  @Nullable Integer runs;

  @Option(
      names = "--scale",
      description = "Multiplies the entries and sizes of flash rows. Default: 1.")
  @Nullable Double scale;

  @Option(
      names = "--seconds",
      description = "Of warm-up, then of measurement, in timed rows. Default: 4.")
  @Nullable Double seconds;

  @Option(
      names = "--jvm-args",
      paramLabel = "ARGS",
      split = " +",
      splitSynopsisLabel = " ",
      description = "For the measured JVMs. {trial} stands for row, contender and run.")
  List<String> jvmArgs = new ArrayList<>();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "For results.md and results.svg. Default: ${DEFAULT-VALUE}.")
  Path out = Path.of("bench", "target");

  @Option(names = "--list", description = "List the rows and their contenders.")
  boolean list;

  @Mixin CommonOptions common = new CommonOptions();

  /** Throws {@link IllegalArgumentException} for what the parser cannot know to be wrong. */
  void check() {
    for (String word : words) {
      if (Rows.ALL.stream().noneMatch(row -> row.isNamedBy(word))) {
        throw new IllegalArgumentException(
            "There is no row '"
                + word
                + "'. The rows are "
                + Rows.ALL.stream().map(Row::name).toList());
      }
    }
    if (rows().isEmpty()) {
      throw new IllegalArgumentException("None of these contenders runs these rows. See --list");
    }
    if (!(runs() > 0 && scale() > 0 && seconds() > 0)) {
      throw new IllegalArgumentException("--runs, --scale and --seconds must be positive");
    }
  }

  List<Row> rows() {
    return Rows.ALL.stream()
        .filter(row -> words.isEmpty() || words.stream().anyMatch(row::isNamedBy))
        .filter(row -> !contenders(row).isEmpty())
        .toList();
  }

  List<Contender> contenders(Row row) {
    return row.contenders().stream()
        .filter(c -> contenders.isEmpty() || contenders.contains(c))
        .toList();
  }

  int runs() {
    return Objects.requireNonNullElse(runs, quick ? 1 : 3);
  }

  double scale() {
    return Objects.requireNonNullElse(scale, quick ? 0.05 : 1);
  }

  double seconds() {
    return Objects.requireNonNullElse(seconds, quick ? 0.75 : 4);
  }

  Trial trial(Contender contender, String name, Path scratch) {
    List<String> args =
        Stream.concat(
                STANDARD_JVM_ARGS.stream(),
                jvmArgs.stream().map(arg -> arg.replace("{trial}", name)))
            .toList();
    return new Trial(contender, scale(), Duration.ofNanos((long) (seconds() * 1e9)), scratch, args);
  }
}
