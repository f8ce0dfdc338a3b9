package io.spillway;

import static io.spillway.provider.manager.TestManager.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.spillway.provider.manager.TestManager;
import io.spillway.spi.AdmissionPolicy;
import io.spillway.spi.LossCause;
import io.spillway.spi.Serializer;
import java.io.IOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import javax.cache.CacheException;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableConfiguration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The tier between the heap and flash, as users see it. */
public class OffHeapTest {
  private static final String OFF_HEAP = "offheap.size=1MB";
  private static final String SMALL_HEAP = "defaults.heap.entries=10";

  /** About twice what the off-heap tier holds. */
  private static final int ENTRIES = 500;

  @RegisterExtension final TestManager managers = new TestManager();
  @TempDir Path directory;

  record Text(String text) {}

  public static final class Counting implements Serializer {
    static final AtomicInteger CALLS = new AtomicInteger();

    @Override
    public byte[] serialize(Object value) {
      CALLS.incrementAndGet();
      return ((Text) value).text().getBytes(StandardCharsets.UTF_8);
    }

    @Override
    public Object deserialize(byte[] bytes, ClassLoader loader) {
      CALLS.incrementAndGet();
      return new Text(new String(bytes, StandardCharsets.UTF_8));
    }
  }

  @Test
  void demotion_callsNoSerializer() {
    SpillwayCache<Integer, Text> cache =
        managers.cache(
            OFF_HEAP,
            "defaults.store-by-value=false",
            "defaults.serializer=" + Counting.class.getName());
    Counting.CALLS.set(0);

    IntStream.range(0, ENTRIES).forEach(key -> cache.put(key, new Text(value(key))));
    managers.settle(cache);

    assertThat(cache.statistics().flash().entries()).isGreaterThan(ENTRIES / 3);
    assertThat(Counting.CALLS).hasValue(ENTRIES);
    assertThat(cache.get(0)).isEqualTo(new Text(value(0)));
  }

  @Test
  void arrays_thatAScanChanges_stayAsTheyWerePut() {
    SpillwayCache<Integer, byte[]> cache = managers.cache(OFF_HEAP, SMALL_HEAP);
    IntStream.range(0, 6000).forEach(key -> cache.put(key, new byte[] {1}));

    for (int read = 0; read < 12_000; read++) {
      for (int again = 0; again < (read < 9000 ? 1 : 3); again++) { // from below, then the heap
        byte[] value = cache.get(read % 6000);
        assertThat(value).containsExactly(1);
        value[0] = 2;
      }
    }
  }

  @Test
  void entry_readFromFlash_isNextReadOffTheHeap() {
    SpillwayCache<Integer, String> cache = filled(OFF_HEAP, "defaults.statistics=true");
    CacheStatistics before = cache.statistics();
    assertThat(before.offHeap().entries() + before.flash().entries()).isEqualTo(ENTRIES);
    assertThat(before.offHeap().bytes()).isBetween(800L << 10, 1L << 20);

    assertThat(cache.get(0)).isEqualTo(value(0));
    assertThat(cache.statistics().offHeap().hits()).isZero();
    managers.settle(cache);
    assertThat(cache.get(0)).isEqualTo(value(0));

    CacheStatistics after = cache.statistics();
    assertThat(after.flash().hits()).isOne();
    assertThat(after.offHeap().hits()).isOne();
    assertThat(after.hits()).isEqualTo(2);
    assertThat(after.evictions()).isZero();
    assertThat(cache.getCacheManager().unwrap(SpillwayCacheManager.class).offHeapStatistics())
        .hasValueSatisfying(tier -> assertThat(tier.sizeBytes()).isEqualTo(1 << 20));
  }

  @Test
  void admission_isAskedOnTheWayToFlash_andKnowsOfHitsAbove() {
    AdmissionPolicy<Integer, String> ifHit = (key, value, wasHit) -> wasHit;
    SpillwayCache<Integer, String> cache =
        managers.cache(
            new SpillwayConfiguration<Integer, String>().setFlashAdmissionFactory(() -> ifHit),
            OFF_HEAP);
    IntStream.range(-3, 0).forEach(key -> cache.put(key, value(key)));
    cache.get(-1);
    managers.settle(cache);
    assertThat(cache.statistics().offHeap().entries()).isEqualTo(3);
    cache.get(-2);
    managers.settle(cache);

    for (int round = 0; round < 3; round++) {
      fill(cache, round * ENTRIES);
    }

    assertThat(cache.statistics().flash().entries()).isEqualTo(2);
    assertThat(cache.statistics().pair().orElseThrow().losses().get(LossCause.NOT_ADMITTED))
        .isGreaterThan(ENTRIES);
    assertThat(cache.get(-1)).isEqualTo(value(-1));
    assertThat(cache.get(-2)).isEqualTo(value(-2));
    assertThat(cache.get(-3)).isNull();
  }

  @ParameterizedTest
  @CsvSource({
    "defaults.offheap.enabled=true, true, true",
    "pairs.default.large-engine=slab, true, true",
    "defaults.offheap.enabled=false, false, true",
    "offheap.size=0, false, true",
    "defaults.flash.pair=none, true, false",
    "flash.size=0, true, false"
  })
  void anySubsetOfTheTiers_keepsOrCountsEachEntry(String setting, boolean offHeap, boolean flash) {
    SpillwayCache<Integer, String> cache = filled(OFF_HEAP, setting);

    CacheStatistics statistics = cache.statistics();
    assertThat(statistics.offHeap().entries() > 0).isEqualTo(offHeap);
    assertThat(statistics.flash().entries() > 0).isEqualTo(flash);
    assertThat(statistics.evictions() == 0).isEqualTo(flash);
    assertThat(hits(cache) + statistics.evictions()).isEqualTo(ENTRIES);
  }

  @Test
  void entry_largerThanASlab_goesStraightToFlash() {
    SpillwayCache<Integer, String> cache = managers.cache(OFF_HEAP);
    String large = "x".repeat(20_000);
    cache.put(0, large);

    managers.spill(cache, 1);

    assertThat(cache.get(0)).isEqualTo(large);
  }

  @ParameterizedTest
  @ValueSource(strings = {"block", "slab"})
  void persistentCache_afterAClose_hasWhatWasOffTheHeap(String engine) {
    String[] settings = {
      OFF_HEAP,
      SMALL_HEAP,
      "directory=" + directory,
      "flash.size=16MB",
      "defaults.persistent=true",
      "pairs.default.large-engine=" + engine
    };
    try (CacheManager manager = open(URI.create("home"), settings)) {
      SpillwayCache<Integer, String> cache = create(manager);
      IntStream.range(0, ENTRIES).forEach(key -> cache.put(key, value(key)));
      eventually(() -> assertThat(cache.statistics().offHeap().bytes()).isPositive());
    }

    try (CacheManager manager = open(URI.create("home"), settings)) {
      assertThat(hits(create(manager))).isEqualTo(ENTRIES);
    }
  }

  /** Or else a close would lose what could be read just before it. */
  @ParameterizedTest
  @ValueSource(strings = {"defaults.flash.admission=reject-first", "flash.size=1MB"})
  void persistentCache_holdsNothingOffTheHeapThatFlashLacks(String setting) {
    String[] settings = {
      "offheap.size=8MB", SMALL_HEAP, "directory=" + directory, "defaults.persistent=true", setting
    };
    try (CacheManager manager = open(URI.create("home"), settings)) {
      SpillwayCache<Integer, String> cache = create(manager);
      IntStream.range(0, ENTRIES).forEach(key -> cache.put(key, value(key)));

      eventually(
          () -> {
            CacheStatistics now = cache.statistics();
            assertThat(now.evictions()).isGreaterThan(ENTRIES / 3);
            assertThat(now.heap().entries() + now.flash().entries() + now.evictions())
                .isEqualTo(ENTRIES);
            assertThat(now.offHeap().entries()).isEqualTo(now.flash().entries());
          });
    }
  }

  @Test
  void size_aboveTheDirectMemoryLimit_namesTheFlag() {
    assertThatThrownBy(() -> open(URI.create("huge"), "offheap.size=4096GB"))
        .isInstanceOf(CacheException.class)
        .hasMessageContainingAll("spillway.offheap.size", "-XX:MaxDirectMemorySize=");
  }

  @Test
  void ehcacheXml_offheap_holdsTheEntries() throws IOException {
    Path file =
        Files.writeString(
            directory.resolve("ehcache.xml"),
            """
            <config xmlns="http://www.ehcache.org/v3">
              <cache alias="test">
                <resources><heap>10</heap><offheap unit="MB">4</offheap></resources>
              </cache>
            </config>
            """);
    try (CacheManager manager = open(file.toUri())) {
      var cache = (SpillwayCache<Integer, String>) manager.<Integer, String>getCache("test");
      IntStream.range(0, ENTRIES).forEach(key -> cache.put(key, value(key)));

      eventually(() -> assertThat(cache.statistics().offHeap().bytes()).isGreaterThan(1 << 20));
      assertThat(hits(cache)).isEqualTo(ENTRIES);
      assertThat(cache.statistics().flash().entries()).isZero();
    }
  }

  private SpillwayCache<Integer, String> filled(String... settings) {
    SpillwayCache<Integer, String> cache = managers.cache(settings);
    fill(cache, 0);
    return cache;
  }

  /** Leaves the entries below the heap, the first ones oldest. */
  private void fill(SpillwayCache<Integer, String> cache, int from) {
    for (int key = from; key < from + ENTRIES; key++) {
      cache.put(key, value(key));
      if (key % 50 == 49) {
        managers.settle(cache);
      }
    }
  }

  private static long hits(SpillwayCache<Integer, String> cache) {
    return IntStream.range(0, ENTRIES).filter(key -> value(key).equals(cache.get(key))).count();
  }

  private static String value(int key) {
    return "%4d".formatted(key).repeat(1000);
  }

  private static SpillwayCache<Integer, String> create(CacheManager manager) {
    return (SpillwayCache<Integer, String>)
        manager.createCache("test", new MutableConfiguration<Integer, String>());
  }

  private static CacheManager open(URI uri, String... settings) {
    return new SpillwayCachingProvider()
        .getCacheManager(uri, OffHeapTest.class.getClassLoader(), TestManager.properties(settings));
  }
}
