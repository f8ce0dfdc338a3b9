package io.spillway.bench.replay;

import io.spillway.bench.replay.ReplayOptions.Player;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import javax.cache.CacheException;
import picocli.CommandLine;
import picocli.CommandLine.ExitCode;

/** The command: replays each trace at each size through each player, and reports. */
public final class Replay {
  private final ReplayOptions options;
  private final PrintStream out;
  private final List<Result> results = new ArrayList<>();

  private Replay(ReplayOptions options, PrintStream out) {
    this.options = options;
    this.out = out;
  }

  /** Returns the exit status. */
  public static int run(PrintStream out, PrintStream err, String... args) {
    // Ehcache logs each cache that it opens, in the middle of a line of progress.
    System.getProperties().putIfAbsent("org.slf4j.simpleLogger.defaultLogLevel", "warn");
    var options = new ReplayOptions();
    var parser = new CommandLine(options).setCaseInsensitiveEnumValuesAllowed(true);
    try {
      parser.parseArgs(args);
      options.check();
      if (options.common.wantsHelp()) {
        parser.usage(out);
      } else {
        new Replay(options, out).replayAll();
      }
      return ExitCode.OK;
    } catch (CommandLine.ParameterException | IllegalArgumentException | CacheException e) {
      err.println(e.getMessage());
      return ExitCode.USAGE;
    } catch (IOException e) {
      err.println(e.getClass() == IOException.class ? e.getMessage() : e.toString());
      return ExitCode.SOFTWARE;
    }
  }

  private void replayAll() throws IOException {
    List<Trace> traces = new ArrayList<>();
    for (var file : options.traces) {
      Trace trace = TraceReader.read(file, options.valueBytes);
      out.printf(
          "%s: %s requests, %s keys, %s MB%n",
          trace.name(), trace.requests(), trace.items(), trace.totalBytes() / Size.MB);
      traces.add(trace);
    }
    Files.createDirectories(options.out);
    for (Mode mode : options.modes.stream().distinct().toList()) {
      for (double scale : options.scales()) {
        for (Trace trace : traces) {
          replay(new Round(trace, mode, scale));
          // After every round, so that a run that is cut short keeps what it has.
          Files.writeString(options.out.resolve("replay.md"), report());
          Files.writeString(options.out.resolve("replay.svg"), SizeChart.render(results));
        }
      }
    }
    out.printf("%n%sWrote replay.md and replay.svg in %s%n", report(), options.out);
  }

  private void replay(Round round) throws IOException {
    if (round.mode() == Mode.RIPQ) {
      for (String policy : options.policies(Mode.RIPQ)) {
        compareWithExact(round, policy);
      }
      return;
    }
    if (options.includes(Player.SPILLWAY)) {
      for (String policy : options.policies(round.mode())) {
        playSpillway(round, policy);
      }
    }
    if (options.includes(Player.CAFFEINE) && round.mode() == Mode.HEAP) {
      play(round, "Caffeine", Replayer::caffeine);
    }
    if (options.includes(Player.EHCACHE)) {
      play(round, "Ehcache", Replayer::ehcache);
    }
    if (options.includes(Player.EXACT)) {
      for (Exact algorithm : Exact.values()) {
        play(round, algorithm.title, replayer -> replayer.exact(algorithm));
      }
    }
  }

  private void compareWithExact(Round round, String policy) throws IOException {
    Result real = playSpillway(round, policy);
    // A pair that never evicted had room to spare.
    double share = real.figures().getOrDefault(Measure.USABLE_SHARE, 1.0);
    Exact algorithm = Exact.valueOf(policy.toUpperCase(Locale.ROOT));
    Result exact = play(round, algorithm.title, replayer -> replayer.exactWithin(algorithm, share));
    real.figures().put(Measure.POINTS_OVER_EXACT, 100 * (real.hitRatio() - exact.hitRatio()));
  }

  private Result playSpillway(Round round, String policy) throws IOException {
    String name = policy.equals(ReplayOptions.DEFAULT_POLICY) ? "Spillway" : "Spillway " + policy;
    return play(round, name, replayer -> replayer.spillway(options.settings(policy)));
  }

  private Result play(Round round, String player, Function<Replayer, Map<Measure, Double>> replay)
      throws IOException {
    out.printf(
        "%s, %s, %s, %s: ", round.trace().name(), round.mode(), round.size().label(), player);
    try (var scratch = options.common.scratch()) {
      var result =
          new Result(
              round, player, replay.apply(new Replayer(round, scratch.path(), new Progress(out))));
      out.print(Measure.HIT_RATIO.format(result.hitRatio()));
      results.add(result);
      return result;
    } finally {
      out.println();
    }
  }

  private String report() {
    return Tables.render(results)
        + (options.settings.isEmpty() ? "" : "Spillway's settings: " + options.settings + "\n\n");
  }
}
