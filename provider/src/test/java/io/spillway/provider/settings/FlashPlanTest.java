package io.spillway.provider.settings;

import static io.spillway.provider.settings.Fixtures.GB;
import static io.spillway.provider.settings.Fixtures.MB;
import static io.spillway.provider.settings.Fixtures.assertRefused;
import static io.spillway.provider.settings.Fixtures.settings;
import static org.assertj.core.api.Assertions.assertThat;

import io.spillway.device.IoEngine;
import io.spillway.device.IoOptions;
import io.spillway.navy.NavyConfig;
import io.spillway.navy.PairConfig;
import io.spillway.navy.blockcache.Eviction;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class FlashPlanTest {
  private static final VolumeSettings ONE_FILE =
      new VolumeSettings(List.of(), 1 << 20, false, 0, null, "none");

  @TempDir Path directory;

  @Test
  void flash_noSettings_isOnePairInTheTempDirectory() {
    Path temp = Path.of(System.getProperty("java.io.tmpdir")).toAbsolutePath();

    assertThat(settings().flash())
        .isEqualTo(
            new FlashSettings(
                temp,
                GB,
                IoOptions.sync(false),
                ONE_FILE,
                NavyConfig.of(List.of(PairConfig.of("default", GB)))));
  }

  @Test
  void flash_everyKey_reachesItsField() {
    var settings =
        settings(
            "spillway.directory=" + directory.resolve("new"),
            """
            spillway.flash.size=2GB
            spillway.flash.direct-io=true
            spillway.flash.io=libaio
            spillway.flash.fdp=true
            spillway.flash.on-overload=DROP
            spillway.flash.index-memory=5MB
            spillway.flash.reader-threads=3
            spillway.flash.writer-threads=7
            spillway.flash.max-concurrent-inserts=99
            spillway.flash.max-parcel-memory=6MB
            spillway.pairs.shared.size=256MB
            spillway.caches.b*.flash.pair=shared
            spillway.caches.a.b.flash.size=512MB
            spillway.pairs.a.b.region-size=4MB
            spillway.pairs.a.b.small-percent=10
            spillway.pairs.a.b.small-max-size=500
            spillway.pairs.a.b.bucket-size=8KB
            spillway.pairs.a.b.bloom-size=32B
            """);
    var navy =
        NavyConfig.of(
                List.of(
                    new PairConfig(
                        "a.b", 512 * MB, 4 << 20, 10, 500, 8192, 32, Eviction.DEFAULT, false),
                    PairConfig.of("shared", 256 * MB),
                    PairConfig.of("default", 1280 * MB)))
            .withWaitOnOverload(false)
            .withIndexMemoryBytes(5 * MB)
            .withReaderThreads(3)
            .withWriterThreads(7)
            .withMaxConcurrentInserts(99)
            .withMaxParcelBytes(6 * MB);

    assertThat(settings.flash())
        .isEqualTo(
            new FlashSettings(
                directory.resolve("new"),
                2 * GB,
                new IoOptions(true, IoEngine.LIBAIO, true),
                ONE_FILE,
                navy));
    assertThat(settings.cache("a.b").pair()).isEqualTo("a.b");
    assertThat(settings.cache("big").pair()).isEqualTo("shared");
    assertThat(settings.describe())
        .contains(
            "10000 entries",
            "2GB of flash in " + directory,
            "default=1.25GB",
            "a.b=512MB (10% BigHash)");
  }

  @Test
  void flash_turnedOffFromAbove_leavesNoCacheAPair() {
    var settings = settings("spillway.caches.a.flash.size=8GB", "spillway.flash.size=0");

    assertThat(settings.flash()).isNull();
    assertThat(settings.cache("a").pair()).isNull();
    assertThat(settings.describe()).contains("no flash");
  }

  @Test
  void bigHash_turnedOffFromAbove_mayKeepItsTuning() {
    var settings =
        settings(
            "spillway.pairs.default.small-percent=5\nspillway.pairs.default.bucket-size=8KB",
            "spillway.pairs.default.small-percent=0");
    assertThat(settings.flash().navy().pairs().get(0).smallPercent()).isZero();
  }

  @Test
  void flash_ownPairOverridden_takesNoSpace() {
    var settings =
        settings("spillway.caches.a.flash.size=8GB", "spillway.caches.a.flash.pair=none");

    assertThat(settings.flash().navy().pairs()).containsExactly(PairConfig.of("default", GB));
  }

  @Test
  void flash_wholeDeviceGivenAway_needsNoDefaultPairIfNoCacheUsesIt() {
    var settings = settings("spillway.pairs.a.size=1GB\nspillway.defaults.flash.pair=a");

    assertThat(settings.flash().navy().pairs()).containsExactly(PairConfig.of("a", GB));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          pairs.a.size=600MB | caches.b.flash.size=600MB | do not fit in spillway.flash.size=1GB (the default)
          flash.size=64MB | pairs.a.size=64MB | for the pair 'default'
          pairs.small.size=8MB | caches.a.flash.pair=smal | the nearest is 'small'
          flash.size=0 | pairs.a.small-percent=5 | set spillway.pairs.a.size
          pairs.a.size=8MB | caches.a.flash.size=8MB | also sized by
          flash.size=2GB | caches.a*.flash.size=8MB | named exactly
          flash.size=2GB | defaults.flash.size=8MB | named exactly
          flash.size=2GB | pairs.none.size=8MB | cannot be 'none'
          pairs.default.small-percent=5 | pairs.default.bucket-size=5KB | multiple of 4KB
          flash.size=2GB | pairs.default.small-max-size=512B | until spillway.pairs.default.small-percent
          flash.size=2GB | pairs.default.bucket-size=8KB | BigHash is off
          pairs.a.size=8MB | pairs.a.bloom-size=32B | until spillway.pairs.a.small-percent
          """)
  void open_impossiblePlan_isRefused(String first, String second, String reason) {
    assertRefused("spillway." + first + "\nspillway." + second)
        .withMessageContainingAll(second, "line 2", reason);
  }

  @Test
  void open_directoryUnderAFile_isRefused() throws IOException {
    Path file = Files.createFile(directory.resolve("file"));

    assertRefused("spillway.directory=" + file.resolve("cache"))
        .withMessageContainingAll("spillway.directory", file + " is not a directory");
  }
}
