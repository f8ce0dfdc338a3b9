package io.spillway.persistence;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import io.spillway.SpillwayCache;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/**
 * Reads a directory that was written when format 1 was made. If this fails, users' directories are
 * misread too: raise the format's version. {@code -Dfixture.remake=true} writes it again.
 */
class FixtureTest {
  private static final Path ZIP = Path.of("src/test/resources/format-1.zip");
  private static final List<String> FILES =
      List.of("spillway.flash", "spillway.journal", "spillway.checkpoint");
  private static final int SAMPLES = 24;
  private static final Duration BRIEF = Duration.ofSeconds(3);
  private static final Map<Object, Object> SHAPES =
      Map.ofEntries(
          entry("latin", "ωμέγα"),
          entry("κλειδί", 1.5),
          entry(1L << 40, true),
          entry(new UUID(1, 2), 'c'),
          entry(DayOfWeek.FRIDAY, new BigDecimal("1.50")),
          entry(LocalDate.of(2000, 2, 29), List.of(1, 2)),
          entry(List.of("a", Set.of(1, 2), Map.of("k", 3)), 4L),
          entry(Sample.of(1, 1), DayOfWeek.MONDAY),
          entry(new Traffic.OpaqueKey(9), "opaque"));

  @RegisterExtension final Logged logged = new Logged();
  @TempDir Path scratch;

  @Test
  void directoryOfFormatOne_isReadInFull() throws IOException, InterruptedException {
    if (Boolean.getBoolean("fixture.remake")) {
      remake(home("original"));
    }
    Home home = home("unzipped");
    try (FileSystem zip = FileSystems.newFileSystem(ZIP)) {
      for (String name : FILES) {
        Files.copy(zip.getPath(name), home.file(name));
      }
    }

    home.run(
        cache -> {
          assertThat(Sample.hits(cache, SAMPLES, 2)).isEqualTo(SAMPLES - 1);
          assertThat(cache.getAll(SHAPES.keySet())).isEqualTo(SHAPES);
          assertThat(cache.get("for a century")).isEqualTo("alive");
          assertThat(cache.get("for a moment")).isNull();
          assertThat(cache).hasSize(SAMPLES + SHAPES.size());
          assertThat(cache.statistics().pair().orElseThrow().small().hits()).isPositive();
          assertThat(cache.statistics().pair().orElseThrow().large().hits()).isPositive();
        });
    assertThat(logged.warnings()).isEmpty();
  }

  private Home home(String name) throws IOException {
    return Home.in(Files.createDirectory(scratch.resolve(name)))
        .with("flash.size=1MB", Home.BOTH_ENGINES, "defaults.version=7");
  }

  private static void remake(Home home) throws IOException, InterruptedException {
    home.run(cache -> Sample.fill(cache, SAMPLES, 1));
    home.run(FixtureTest::fill);
    Files.deleteIfExists(ZIP);
    try (FileSystem zip = FileSystems.newFileSystem(ZIP, Map.of("create", true))) {
      for (String name : FILES) {
        Files.copy(home.file(name), zip.getPath(name));
      }
    }
    Thread.sleep(BRIEF.toMillis());
  }

  private static void fill(SpillwayCache<Object, Object> cache) {
    Sample.fill(cache, SAMPLES, 2);
    cache.remove(0);
    cache.putAll(SHAPES);
    cache.put("for a century", "alive", Duration.ofDays(36_500));
    cache.put("for a moment", "dead", BRIEF);
  }
}
