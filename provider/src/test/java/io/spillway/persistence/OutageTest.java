package io.spillway.persistence;

import static io.spillway.provider.manager.TestManager.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.spillway.SpillwayCache;
import io.spillway.SpillwayCacheManager;
import io.spillway.device.testing.Fault;
import io.spillway.device.testing.PausePoint;
import io.spillway.provider.manager.TestManager;
import io.spillway.spi.LossCause;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import javax.cache.CacheManager;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A volume that fills up, and a device that fails or hangs. */
@Timeout(120)
class OutageTest {
  private static final int KEYS = 400;

  @RegisterExtension final Logged logged = new Logged();
  @RegisterExtension final TestManager managers = new TestManager();
  @TempDir Path root;

  @ParameterizedTest
  @CsvSource({"true, 0", "true, 50", "false, 0"})
  void fullVolume_costsMissesAndOneWarning_andSpillingResumes(boolean persistent, int smallPercent)
      throws IOException {
    Home home =
        Home.in(root)
            .with(
                "defaults.persistent=" + persistent, "pairs.default.small-percent=" + smallPercent);
    try (var volume = new Volume(root, 24)) {
      try (SpillwayCacheManager manager = home.open()) {
        SpillwayCache<Object, Object> cache = Home.cache(manager, "test");
        Sample.fill(cache, KEYS, 1);
        Sample.spill(cache, KEYS);

        volume.fill();
        Sample.fill(cache, 10 * KEYS, 2); // more than the space that the file has
        fillUntil(cache, 2, /* failing= */ true, () -> {});
        Sample.hits(cache, KEYS, 2);
        volume.makeRoom();
        assertResumes(cache, () -> {});
      }
      assertThat(logged.warnings()).singleElement().asString().contains("No space left");
      home.run(cache -> assertThat(Sample.hits(cache, KEYS, 3)).isEqualTo(persistent ? KEYS : 0));
    }
  }

  @Test
  void fullVolume_atCloseAndAtOpen_uncoversNoOldValue() throws IOException {
    Home home = Home.in(root).with(Home.BOTH_ENGINES);
    try (var volume = new Volume(root, 24)) {
      home.run(cache -> Sample.fill(cache, KEYS, 1));
      volume.fill();
      home.run(
          cache -> {
            assertThat(Sample.hits(cache, KEYS, 1)).isEqualTo(KEYS);
            Sample.fill(cache, KEYS, 2);
          });
      home.run(cache -> Sample.hits(cache, KEYS, 2));
      volume.makeRoom();
      home.run(cache -> Sample.hits(cache, KEYS, 2));
    }
  }

  @Test
  void fullVolume_atOpenButNotAtClose_losesNothing() throws IOException {
    Home home = Home.in(root);
    try (var volume = new Volume(root, 24)) {
      home.run(cache -> Sample.fill(cache, KEYS, 1));
      volume.fill();
      try (CacheManager manager = home.open()) {
        Home.cache(manager, "test").remove(0);
        volume.makeRoom();
      }
      home.run(cache -> assertThat(Sample.hits(cache, KEYS, 1)).isEqualTo(KEYS - 1));
    }
  }

  @Test
  void fullVolume_withNoRoomForALargerJournal_runsWithoutPersistence() throws IOException {
    Home home = Home.in(root).with("pairs.default.size=8MB");
    try (var volume = new Volume(root, 24)) {
      home.run(cache -> Sample.fill(cache, KEYS, 1));
      volume.fill();
      home.with("flash.size=32MB").run(cache -> Sample.fill(cache, KEYS, 2));
      volume.makeRoom();
      home.run(cache -> assertThat(cache).isEmpty());
      assertThat(logged.containing("No cache persists in this run")).hasSize(1);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void fullVolume_atTheFirstOpen_carriesOnFromTheHeap(boolean persistent) throws IOException {
    Home home = Home.in(root).with("defaults.persistent=" + persistent);
    try (var volume = new Volume(root, 24)) {
      volume.fill();
      home.run(
          cache -> {
            Sample.fill(cache, KEYS, 1);
            assertThat(Sample.hits(cache, KEYS, 1)).isPositive();
          });
    }
  }

  @ParameterizedTest
  @CsvSource({"NO_SPACE, 0", "NO_SPACE, 50", "WRITE_ERROR, 0", "WRITE_ERROR, 50"})
  void failingWrites_costMissesAndOneWarning_andSpillingResumes(Fault fault, int smallPercent) {
    SpillwayCache<Object, Object> cache = spilled("pairs.default.small-percent=" + smallPercent);

    managers.device().failing(fault, 1);
    fillUntil(cache, 2, /* failing= */ true, () -> {});
    assertThat(Sample.hits(cache, KEYS, 2)).isPositive();
    assertThat(losses(cache, LossCause.IO_ERROR)).isPositive();
    managers.device().heal();

    assertResumes(cache, () -> managers.advance(Duration.ofSeconds(10)));
    assertThat(logged.warnings()).hasSize(1);
  }

  @Test
  void failingReads_areMissesWithOneWarning_andRemovesStillHold() {
    SpillwayCache<Object, Object> cache = spilled(Home.BOTH_ENGINES);

    managers.device().failing(Fault.READ_ERROR, 1);
    assertThat(Sample.hits(cache, KEYS / 2, 1)).isLessThan(KEYS / 2);
    for (int key = 0; key < KEYS; key++) {
      cache.remove(key);
    }
    managers.device().heal();

    assertThat(Sample.hits(cache, KEYS, 1)).isZero();
    assertThat(logged.warnings()).hasSize(1);
  }

  @Test
  void hangingDevice_holdsWritersOnlyForAWhile_andLeavesNothingStale() {
    SpillwayCache<Object, Object> cache =
        spilled(Home.BOTH_ENGINES, "flash.writer-threads=1", "flash.max-concurrent-inserts=64");

    try (PausePoint write = managers.device().holdNextWrite()) {
      Sample.fill(cache, 10 * KEYS, 2);
      assertThat(write.hasArrived()).isTrue();
      assertThat(losses(cache, LossCause.OVERLOADED)).isPositive();
      assertThat(Sample.hits(cache, 10 * KEYS, 2)).isPositive();
    }
    assertResumes(cache, () -> {});
  }

  private SpillwayCache<Object, Object> spilled(String... settings) {
    SpillwayCache<Object, Object> cache = managers.cache(settings);
    Sample.fill(cache, KEYS, 1);
    managers.spill(cache, KEYS);
    return cache;
  }

  private static void fillUntil(
      SpillwayCache<Object, Object> cache, long version, boolean failing, Runnable passTime) {
    CacheManager manager = cache.getCacheManager();
    eventually(
        () -> {
          passTime.run();
          Sample.fill(cache, KEYS, version);
          assertThat(manager.unwrap(SpillwayCacheManager.class).isFlashFailing())
              .isEqualTo(failing);
        });
  }

  private static void assertResumes(SpillwayCache<Object, Object> cache, Runnable passTime) {
    Sample.hits(cache, KEYS, 2);
    fillUntil(cache, 3, /* failing= */ false, passTime);
    eventually(
        () -> {
          Sample.fill(cache, KEYS, 3);
          assertThat(Sample.hits(cache, KEYS, 3)).isEqualTo(KEYS);
        });
  }

  private static long losses(SpillwayCache<?, ?> cache, LossCause cause) {
    return cache.statistics().pair().orElseThrow().losses().get(cause);
  }
}
