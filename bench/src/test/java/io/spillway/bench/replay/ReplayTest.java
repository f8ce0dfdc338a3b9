package io.spillway.bench.replay;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.spillway.SpillwayCacheManager;
import io.spillway.bench.contender.Contender;
import io.spillway.bench.contender.Shape;
import io.spillway.bench.workload.Data;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

final class ReplayTest {
  private final ByteArrayOutputStream errors = new ByteArrayOutputStream();

  @TempDir Path out;
  @TempDir Path scratch;

  @Test
  void run_tracesThatFit_missOnlyFirstRequests() throws Exception {
    int status = run(loop("a&b", 400, 2), loop("c", 400, 4), "--modes=heap,tiered", "--scales=20");

    assertThat(status).as(errors.toString(UTF_8)).isZero();
    assertThat(report())
        .contains(
            "|Trace|heapentries|Spillway|Caffeine|Ehcache|exactLRU|exactSLRU-3|exactGDSF-3|",
            "|a&b|800" + "|0.5000".repeat(6) + "|\n",
            "|**mean**|20×" + "|0.6250".repeat(6) + "|\n",
            "|c|640MB" + "|0.7500".repeat(5) + "|\n",
            "writeamplification");
    var chart =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(out.resolve("replay.svg").toFile());
    assertThat(chart.getElementsByTagName("polyline").getLength()).isEqualTo(2 * (6 + 5));
    assertThat(scratch).isEmptyDirectory();
  }

  /** The loop is 97% of the flash: it fits an ideal cache, but not one with a region to spare. */
  @Test
  void run_ripq_givesExactAlgorithmsOnlyWhatThePairHeld() throws IOException {
    String trace = loop("loop", 1_000, 3);

    assertThat(run(trace, "--modes=tiered", "--scales=0.125", "-c=exact")).isZero();
    assertThat(report()).contains("|loop|4MB|0.6667|0.6667|0.6667|");
    assertThat(run(trace, "--modes=ripq", "--scales=0.125", "-p=slru")).isZero();
    assertThat(report())
        .containsPattern("\\|loop\\|4MB\\|0\\.\\d+\\|0\\.0000\\|")
        .contains("inpoints");
  }

  @Test
  void run_unknownSetting_namesIt() throws IOException {
    assertThat(run(loop("loop", 10, 1), "--set=flash.sise=1GB")).isEqualTo(2);
    assertThat(errors.toString(UTF_8)).contains("spillway.flash.sise");
    assertThat(scratch).isEmptyDirectory();
  }

  @Test
  void run_missingTrace_failsBeforeAnyReplay() throws IOException {
    assertThat(run(loop("loop", 10, 1), out.resolve("absent").toString())).isOne();
    assertThat(errors.toString(UTF_8)).contains("absent: there is no such file");
    assertThat(out.resolve("replay.md")).doesNotExist();
  }

  @Test
  void entryOverhead_isWhatSpillwayStores() {
    var shape = new Shape<>(byte[].class, /* byValue= */ false, 1, 8 << 20, scratch);
    var cache =
        Contender.openSpillway(
            Long.class, shape, Map.of("spillway.flash.max-concurrent-inserts", "1"));
    try (var manager = cache.getCacheManager().unwrap(SpillwayCacheManager.class)) {
      // A size that needs no padding, so that one byte more of overhead would show.
      cache.put(1L, new byte[1024 - Data.ENTRY_OVERHEAD_BYTES]);
      cache.put(2L, new byte[1024 - Data.ENTRY_OVERHEAD_BYTES]);

      assertThat(manager.pairStatistics().get("default").large().liveBytes()).isEqualTo(1024);
    }
  }

  private String loop(String name, int keys, int times) throws IOException {
    var lines = IntStream.range(0, keys * times).mapToObj(i -> (i % keys) + " 4064").toList();
    return Files.write(out.resolve(name), lines).toString();
  }

  private int run(String... args) {
    return Replay.run(
        new PrintStream(new ByteArrayOutputStream(), true, UTF_8),
        new PrintStream(errors, true, UTF_8),
        Stream.concat(Stream.of(args), Stream.of("--out=" + out, "--dir=" + scratch))
            .toArray(String[]::new));
  }

  private String report() throws IOException {
    return Files.readString(out.resolve("replay.md")).replace(" ", "");
  }
}
