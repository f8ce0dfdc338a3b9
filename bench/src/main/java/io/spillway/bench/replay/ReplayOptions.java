package io.spillway.bench.replay;

import io.spillway.bench.cli.CommonOptions;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command line. */
@Command(
    name = "bench replay",
    sortOptions = false,
    description = "Replays traces through Spillway, its peers and exact algorithms.")
final class ReplayOptions {
  static final String DEFAULT_POLICY = "default";

  private static final String PREFIX = "spillway.";
  private static final List<Double> SWEEP = List.of(0.25, 0.5, 1.0, 2.0, 4.0);

  /** Who can replay. */
  enum Player {
    SPILLWAY,
    CAFFEINE,
    EHCACHE,
    EXACT;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  @Parameters(
      paramLabel = "TRACE",
      arity = "1..*",
      description = "Text, plain or gzip, with 'key' or 'key size' on each line.")
  List<Path> traces = new ArrayList<>();

  @Option(
      names = {"-m", "--modes"},
      split = ",",
      paramLabel = "MODE",
      defaultValue = "heap,tiered",
      description = "Of: ${COMPLETION-CANDIDATES}. Default: ${DEFAULT-VALUE}.")
  List<Mode> modes = new ArrayList<>();

  @Option(
      names = {"-c", "--contenders"},
      split = ",",
      paramLabel = "NAME",
      description = "Only these of: ${COMPLETION-CANDIDATES}.")
  List<Player> players = new ArrayList<>();

  @Option(
      names = {"-p", "--policies"},
      split = ",",
      paramLabel = "NAME",
      description =
          "Spillway's flash eviction, a column for each: default, fifo, lru, segmented-fifo, slru, gdsf. Default: default; in ripq mode, slru and gdsf.")
  List<String> policies = new ArrayList<>();

  @Option(
      names = {"-s", "--set"},
      paramLabel = "KEY=VALUE",
      description = "A setting for Spillway, such as defaults.flash.admission=reject-first.")
  Map<String, String> settings = new LinkedHashMap<>();

  @Option(
      names = "--scales",
      split = ",",
      paramLabel = "N",
      description = "Sizes of the last tier, where 1 is a tenth of the trace. Default: 1.")
  List<Double> scales = new ArrayList<>();

  @Option(names = "--sweep", description = "Short for --scales 0.25,0.5,1,2,4.")
  boolean sweep;

  @Option(
      names = "--value-size",
      paramLabel = "BYTES",
      description = "For traces without sizes. Default: a tenth of the keys fill 128 MB.")
  @Nullable Integer valueBytes;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "For replay.md and replay.svg. Default: ${DEFAULT-VALUE}.")
  Path out = Path.of("bench", "target");

  @Mixin CommonOptions common = new CommonOptions();

  /** Throws {@link IllegalArgumentException} for what the parser cannot know to be wrong. */
  void check() {
    if (!scales.stream().allMatch(scale -> scale > 0 && Double.isFinite(scale))) {
      throw new IllegalArgumentException("--scales must be positive");
    }
    if (valueBytes != null
        && (valueBytes < Trace.MIN_VALUE_BYTES || valueBytes > Trace.MAX_VALUE_BYTES)) {
      throw new IllegalArgumentException(
          "--value-size must be from %s to %s"
              .formatted(Trace.MIN_VALUE_BYTES, Trace.MAX_VALUE_BYTES));
    }
    if (modes.contains(Mode.RIPQ)
        && !(includes(Player.SPILLWAY)
            && includes(Player.EXACT)
            && List.of("slru", "gdsf").containsAll(policies))) {
      throw new IllegalArgumentException(
          "The ripq mode needs the contenders spillway and exact, and the policy slru or gdsf");
    }
    if (!modes.contains(Mode.HEAP)
        && !players.isEmpty()
        && players.stream().allMatch(Player.CAFFEINE::equals)) {
      throw new IllegalArgumentException("Caffeine has no flash, so it runs in the heap mode only");
    }
  }

  boolean includes(Player player) {
    return players.isEmpty() || players.contains(player);
  }

  List<Double> scales() {
    List<Double> all = new ArrayList<>(scales);
    all.addAll(sweep ? SWEEP : List.of());
    return all.isEmpty() ? List.of(1.0) : all.stream().distinct().sorted().toList();
  }

  List<String> policies(Mode mode) {
    if (mode != Mode.HEAP && !policies.isEmpty()) {
      return policies.stream().distinct().toList();
    }
    return mode == Mode.RIPQ ? List.of("slru", "gdsf") : List.of(DEFAULT_POLICY);
  }

  Map<String, String> settings(String policy) {
    Map<String, String> all = new LinkedHashMap<>();
    settings.forEach((key, value) -> all.put(key.startsWith(PREFIX) ? key : PREFIX + key, value));
    if (!policy.equals(DEFAULT_POLICY)) {
      all.put(PREFIX + "pairs.default.eviction", policy);
    }
    return all;
  }
}
