package io.spillway.persistence;

import static io.spillway.provider.manager.TestManager.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.spillway.SpillwayCache;
import io.spillway.SpillwayCachingProvider;
import io.spillway.spi.Serializer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableConfiguration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a later run keeps, and what it drops and why. */
@Timeout(120)
class RestartTest {
  private static final int KEYS = 200;
  private static final String DROPPED = "were dropped";

  @RegisterExtension final Logged logged = new Logged();
  private Home home;

  public static final class Text implements Serializer {
    @Override
    public byte[] serialize(Object value) {
      return value.toString().getBytes(UTF_8);
    }

    @Override
    public Object deserialize(byte[] bytes, ClassLoader loader) {
      return new String(bytes, UTF_8);
    }
  }

  @BeforeEach
  void chooseHome(@TempDir Path directory) {
    home = Home.in(directory).with(Home.BOTH_ENGINES);
  }

  @Test
  void close_keepsBothEnginesAndTheirCounts_andLogsNoComplaint() {
    home.run(cache -> Sample.fill(cache, KEYS, 1));
    home.run(
        cache -> {
          assertThat(cache.statistics().flash().entries()).isEqualTo(KEYS);
          assertThat(cache.statistics().pair().orElseThrow().small().entries()).isEqualTo(150);
          assertThat(cache.statistics().pair().orElseThrow().large().entries()).isEqualTo(50);
          assertThat(cache).hasSize(KEYS);
          assertThat(Sample.hits(cache, KEYS, 1)).isEqualTo(KEYS);
        });
    assertThat(logged.warnings()).isEmpty();
    assertThat(logged.containing(DROPPED)).isEmpty();
  }

  @Test
  void close_keepsDeadlines_andWhatExpiredMeanwhileStaysDead() {
    var brief = Duration.ofMillis(600);
    home.run(
        cache -> {
          for (int key = 0; key < KEYS; key++) {
            cache.put(key, Sample.of(key, 1), key < KEYS / 2 ? Duration.ofDays(1) : brief);
          }
        });
    long allExpired = System.currentTimeMillis() + brief.toMillis();
    eventually(() -> assertThat(System.currentTimeMillis()).isGreaterThan(allExpired));
    home.run(
        cache -> {
          assertThat(cache).hasSize(KEYS / 2);
          assertThat(Sample.hits(cache, KEYS / 2, 1)).isEqualTo(KEYS / 2);
          assertThat(Sample.hits(cache, KEYS, 1)).isEqualTo(KEYS / 2);
        });
  }

  @Test
  void reopen_ofACacheInTheSameManager_keepsItsEntries() {
    try (CacheManager manager = home.open()) {
      for (int version = 1; version < 4; version++) {
        try (var cache = Home.cache(manager, "test")) {
          assertThat(Sample.hits(cache, KEYS, version - 1)).isEqualTo(version == 1 ? 0 : KEYS);
          Sample.fill(cache, KEYS, version);
        }
      }
    }
  }

  @Test
  void cache_thatARunNeverOpens_isKept() {
    home.run(cache -> Sample.fill(cache, KEYS, 1));
    withManager(home, manager -> Sample.fill(Home.cache(manager, "other"), KEYS, 2));
    home.run(cache -> assertThat(Sample.hits(cache, KEYS, 1)).isEqualTo(KEYS));
  }

  @ParameterizedTest
  @CsvSource({"true, true", "false, true", "false, false"})
  void destroyCache_erasesIt(boolean isOpen, boolean isPersistent) {
    fillTwo(home);
    withManager(
        home.with("defaults.persistent=" + isPersistent),
        manager -> {
          if (isOpen) {
            Home.cache(manager, "test");
          }
          manager.destroyCache("test");
        });
    assertOnlyTheNeighbourIsKept(home);
  }

  @Test
  void clear_isKept() {
    fillTwo(home);
    home.run(Cache::clear);
    assertOnlyTheNeighbourIsKept(home);
  }

  @ParameterizedTest
  @CsvSource({
    "caches.test.version=2, version: 2",
    "caches.test.serializer=io.spillway.persistence.RestartTest$Text, RestartTest$Text"
  })
  void changedSetting_dropsThatCacheForGood_withOneLine(String setting, String reason) {
    fillTwo(home);
    assertOnlyTheNeighbourIsKept(home.with(setting));
    assertThat(logged.containing(DROPPED)).singleElement().asString().contains("'test'", reason);
    assertOnlyTheNeighbourIsKept(home);
  }

  @ParameterizedTest
  @ValueSource(strings = {"key", "value"})
  void changedType_dropsThatCache_withOneLine(String which) {
    fillTwo(home);
    Class<?> keyType = which.equals("key") ? Integer.class : Object.class;
    Class<?> valueType = which.equals("key") ? Object.class : Integer.class;
    withManager(home, manager -> assertThat(typed(manager, keyType, valueType)).isEmpty());
    assertThat(logged.containing(DROPPED))
        .singleElement()
        .asString()
        .contains("'test'", which + " type: java.lang.Object", which + " type: java.lang.Integer");
    assertOnlyTheNeighbourIsKept(home);
  }

  @ParameterizedTest
  @ValueSource(strings = {"size=3MB", "region-size=64KB", "small-percent=10"})
  void changedGeometry_dropsThatPairAlone_withOneLine(String change) {
    Home pairs =
        home.with(
            "pairs.first.size=4MB",
            "pairs.default.size=4MB",
            "pairs.last.size=4MB",
            "caches.test.flash.pair=first",
            "caches.neighbour.flash.pair=last");
    fillTwo(pairs);
    assertOnlyTheNeighbourIsKept(pairs.with("pairs.first." + change));
    assertThat(logged.containing(DROPPED))
        .singleElement()
        .asString()
        .contains("'first'", "now has");
    assertOnlyTheNeighbourIsKept(pairs);
  }

  @ParameterizedTest
  @ValueSource(strings = {"flash.size=32MB", "flash.size=10MB"})
  void changedDeviceSize_keepsAPairOfFixedSize(String size) {
    Home own = home.with("caches.neighbour.flash.size=4MB");
    fillTwo(own);
    assertOnlyTheNeighbourIsKept(own.with(size));
    assertThat(logged.containing(DROPPED)).singleElement().asString().contains("'default'");
  }

  @Test
  void movedToAnotherPair_dropsThatCache() {
    Home pairs = home.with("pairs.spare.size=4MB");
    fillTwo(pairs);
    assertOnlyTheNeighbourIsKept(pairs.with("caches.test.flash.pair=spare"));
    assertThat(logged.containing(DROPPED)).singleElement().asString().contains("pair: spare");
    assertOnlyTheNeighbourIsKept(pairs);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "caches.test.persistent=false",
        "caches.test.flash.pair=none",
        "caches.test.pinned=true",
        "defaults.persistent=false",
        "defaults.persistent=false flash.size=0"
      })
  void runWithPersistenceOff_neverLetsOldEntriesBack(String settings) {
    Home plain = Home.in(home.directory());
    fillTwo(plain);
    plain
        .with(settings.split(" "))
        .run(
            cache -> {
              assertThat(cache).isEmpty();
              Sample.fill(cache, KEYS, 2);
            });
    assertOnlyTheNeighbourIsKept(plain);
    assertThat(logged.containing(DROPPED)).singleElement().asString().contains("persistence off");

    plain.run(cache -> Sample.fill(cache, KEYS, 3));
    plain.run(cache -> assertThat(Sample.hits(cache, KEYS, 3)).isEqualTo(KEYS));
  }

  @Test
  void interruptedThread_opensWritesReadsAndCloses_andKeepsItsFlag() {
    Thread.currentThread().interrupt();
    try {
      home.run(cache -> Sample.fill(cache, KEYS, 1));
      home.run(cache -> assertThat(Sample.hits(cache, KEYS, 1)).isEqualTo(KEYS));
      home.with("defaults.persistent=false").run(cache -> Sample.fill(cache, KEYS, 2));
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
    assertThat(logged.warnings()).isEmpty();
  }

  @Test
  void interruptsAtAnyMoment_harmNobody() {
    Thread victim = Thread.currentThread();
    Thread pest =
        new Thread(
            () -> {
              while (!Thread.currentThread().isInterrupted()) {
                victim.interrupt();
                LockSupport.parkNanos(50_000);
              }
            });
    pest.start();
    try {
      for (int run = 1; run <= 3; run++) {
        int version = run;
        home.run(cache -> Sample.fill(cache, KEYS, version));
        home.run(cache -> assertThat(Sample.hits(cache, KEYS, version)).isEqualTo(KEYS));
      }
    } finally {
      pest.interrupt();
      while (pest.isAlive()) {
        Thread.onSpinWait();
      }
      Thread.interrupted();
    }
    assertThat(logged.warnings()).isEmpty();
  }

  @Test
  void ehcacheXml_persistsTheCachesThatSaySo(@TempDir Path settings) throws IOException {
    Path file = settings.resolve("ehcache.xml");
    String cache =
        """
        <cache alias="%s">
          <resources><heap>10</heap><disk unit="MB" persistent="%s">4</disk></resources>
        </cache>
        """;
    Files.writeString(
        file,
        "<config xmlns='http://www.ehcache.org/v3'><persistence directory='%s'/>%s%s</config>"
            .formatted(
                home.directory(), cache.formatted("kept", true), cache.formatted("lost", false)));
    try (var manager = new SpillwayCachingProvider().getCacheManager(file.toUri(), null)) {
      List.of("kept", "lost").forEach(name -> Sample.fill(manager.getCache(name), KEYS, 1));
    }
    try (var manager = new SpillwayCachingProvider().getCacheManager(file.toUri(), null)) {
      assertThat(Sample.hits(manager.getCache("kept"), KEYS, 1)).isEqualTo(KEYS);
      assertThat(Sample.hits(manager.getCache("lost"), KEYS, 1)).isZero();
    }
    assertThat(logged.warnings()).isEmpty();
  }

  private static <K, V> Cache<K, V> typed(CacheManager manager, Class<K> keys, Class<V> values) {
    return manager.createCache("test", new MutableConfiguration<K, V>().setTypes(keys, values));
  }

  private static void withManager(Home home, Consumer<CacheManager> work) {
    try (CacheManager manager = home.open()) {
      work.accept(manager);
    }
  }

  private static void fillTwo(Home home) {
    try (CacheManager manager = home.open()) {
      Sample.fill(Home.cache(manager, "test"), KEYS, 1);
      Sample.fill(Home.cache(manager, "neighbour"), KEYS, 1);
    }
  }

  private static void assertOnlyTheNeighbourIsKept(Home home) {
    try (CacheManager manager = home.open()) {
      SpillwayCache<Object, Object> cache = Home.cache(manager, "test");
      assertThat(Sample.hits(cache, KEYS, 1)).isZero();
      assertThat(cache).isEmpty();
      assertThat(Sample.hits(Home.cache(manager, "neighbour"), KEYS, 1)).isEqualTo(KEYS);
    }
  }
}
