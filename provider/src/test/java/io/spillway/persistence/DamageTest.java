package io.spillway.persistence;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillway.SpillwayCache;
import io.spillway.spi.LossCause;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import javax.cache.CacheManager;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that were damaged between two runs. They still hold the bytes of overwritten values. */
@Timeout(120)
class DamageTest {
  private static final int KEYS = 600;
  private static final String FLASH = "spillway.flash";
  private static final String JOURNAL = "spillway.journal";
  private static final int HEADER_BYTES = 4096;
  private static final int BOOT_MARK_AT = 40;

  @RegisterExtension final Logged logged = new Logged();
  private final SplittableRandom random = new SplittableRandom(5);
  private Home home;

  @BeforeEach
  void fill(@TempDir Path directory) {
    home = Home.in(directory).with("flash.size=3MB", Home.BOTH_ENGINES);
    home.run(cache -> Sample.fill(cache, KEYS, 1));
  }

  @Test
  void flippedBitsInTheData_costOnlyTheEntriesHit_andAreCounted() throws IOException {
    home.run(cache -> Sample.fill(cache, KEYS, 2));
    edit(FLASH, bytes -> flip(bytes, HEADER_BYTES, 300));

    home.run(cache -> assertLossesAreCounted(cache, KEYS * 8 / 10));
    assertWorksAgain();
  }

  @Test
  void truncatedData_costsOnlyTheEntriesCutOff_andIsCounted() throws IOException {
    home.run(cache -> Sample.fill(cache, KEYS, 2));
    edit(FLASH, bytes -> Arrays.copyOf(bytes, bytes.length * 3 / 4));

    home.run(cache -> assertLossesAreCounted(cache, KEYS / 4));
    assertWorksAgain();
  }

  @ParameterizedTest
  @ValueSource(strings = {"flash", "journal", "checkpoint"})
  void oneFileFromAnEarlierRun_uncoversNoOldValue(String suffix) throws IOException {
    byte[] earlier = Files.readAllBytes(home.file("spillway." + suffix));
    home.run(cache -> Sample.fill(cache, KEYS, 2));
    edit("spillway." + suffix, bytes -> earlier);

    home.run(cache -> Sample.hits(cache, KEYS, 2));
    assertWorksAgain();
  }

  @ParameterizedTest
  @ValueSource(strings = {"flash", "journal", "checkpoint", "lock"})
  void anyDamageToAFile_costsAtMostAColdStart(String suffix) throws IOException {
    String name = "spillway." + suffix;
    Map<String, UnaryOperator<byte[]>> damages =
        Map.of(
            "a flip in the file header", bytes -> flipOne(bytes, random.nextInt(24)),
            "a flip just after it", bytes -> flipOne(bytes, 24 + random.nextInt(12)),
            "flips all over", bytes -> flip(bytes, 0, 50),
            "emptied", bytes -> new byte[0],
            "cut in the header", bytes -> Arrays.copyOf(bytes, 11),
            "cut in half", bytes -> Arrays.copyOf(bytes, bytes.length / 2),
            "zeroed", bytes -> new byte[bytes.length],
            "lengthened", bytes -> Arrays.copyOf(bytes, bytes.length + 4099));
    long version = 1;
    for (String damage : damages.keySet().stream().sorted().toList()) {
      edit(name, damages.get(damage));
      long stored = version++;
      home.run(
          cache -> {
            Sample.hits(cache, KEYS, stored);
            Sample.fill(cache, KEYS, stored + 1);
          });
      home.run(
          cache -> assertThat(Sample.hits(cache, KEYS, stored + 1)).as(damage).isEqualTo(KEYS));
    }
    Files.delete(home.file(name));
    long stored = version;
    home.run(cache -> Sample.hits(cache, KEYS, stored));
    assertWorksAgain();
  }

  @Test
  void damagedCheckpoint_isAColdStartWithOneWarning() throws IOException {
    edit("spillway.checkpoint", bytes -> flipOne(bytes, bytes.length / 2));

    home.run(cache -> assertThat(cache).isEmpty());
    assertThat(logged.warnings()).singleElement().asString().contains("start empty", "damaged");
  }

  /** Java reports a fault in a mapped file late, and the later the better its code is compiled. */
  @ParameterizedTest
  @ValueSource(ints = {0, HEADER_BYTES})
  @DisabledOnOs(value = OS.WINDOWS, disabledReason = "a mapped file cannot be truncated")
  void journal_thatFaultsWhileRunning_costsOneWarningAndAColdStart(int bytesLeft)
      throws IOException {
    try (CacheManager manager = home.open()) {
      SpillwayCache<Object, Object> cache = Home.cache(manager, "test");
      Sample.fill(cache, 20 * KEYS, 2);
      try (var journal = new RandomAccessFile(home.file(JOURNAL).toFile(), "rw")) {
        journal.setLength(bytesLeft);
      }

      Sample.fill(cache, KEYS, 3);

      assertThat(Sample.hits(cache, KEYS, 3)).isPositive();
      assertThat(home.file(JOURNAL)).doesNotExist();
    }
    assertThat(logged.warnings()).singleElement().asString().contains("start empty next time");
    assertThat(logged.containing(" ERROR ")).isEmpty();
    home.run(cache -> assertThat(cache).isEmpty());
    assertWorksAgain();
  }

  @Test
  void reboot_afterAClose_losesNothing() throws IOException {
    edit(JOURNAL, bytes -> flipOne(bytes, BOOT_MARK_AT));

    home.run(cache -> assertThat(Sample.hits(cache, KEYS, 1)).isEqualTo(KEYS));
  }

  @Test
  void reboot_whileRunning_isAColdStartWithOneWarning(@TempDir Path copy) throws IOException {
    try (CacheManager running = home.open()) {
      Home.cache(running, "test").remove(0);
      for (String name : List.of(FLASH, JOURNAL, "spillway.checkpoint")) {
        Files.copy(home.file(name), copy.resolve(name));
      }
    }
    home = Home.in(copy).with("flash.size=3MB", Home.BOTH_ENGINES);
    edit(JOURNAL, bytes -> flipOne(bytes, BOOT_MARK_AT));

    home.run(cache -> assertThat(cache).isEmpty());
    assertThat(logged.warnings()).singleElement().asString().contains("may have restarted");
  }

  private static void assertLossesAreCounted(SpillwayCache<Object, Object> cache, int leastHits) {
    int hits = Sample.hits(cache, KEYS, 2);
    assertThat(hits).isBetween(leastHits, KEYS - 1);
    assertThat(cache.statistics().pair().orElseThrow().losses())
        .containsEntry(LossCause.CORRUPT, (long) KEYS - hits);
  }

  private void assertWorksAgain() {
    home.run(cache -> Sample.fill(cache, KEYS, 99));
    home.run(cache -> assertThat(Sample.hits(cache, KEYS, 99)).isEqualTo(KEYS));
  }

  private void edit(String name, UnaryOperator<byte[]> change) throws IOException {
    Files.write(home.file(name), change.apply(Files.readAllBytes(home.file(name))));
  }

  private byte[] flip(byte[] bytes, int from, int bits) {
    for (int i = 0; i < bits; i++) {
      flipOne(bytes, random.nextInt(from, bytes.length));
    }
    return bytes;
  }

  private byte[] flipOne(byte[] bytes, int at) {
    bytes[at] ^= (byte) (1 << random.nextInt(Byte.SIZE));
    return bytes;
  }
}
