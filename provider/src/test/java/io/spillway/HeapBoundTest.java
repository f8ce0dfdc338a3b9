package io.spillway;

import static io.spillway.provider.manager.TestManager.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.spillway.provider.manager.TestManager;
import java.io.Serializable;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class HeapBoundTest {
  private static final long LIMIT_BYTES = 8 << 20;

  @RegisterExtension final TestManager managers = new TestManager();

  record Order(long id, String customer, List<String> lines, Map<String, Long> totals)
      implements Serializable {}

  @ParameterizedTest
  @ValueSource(strings = {"short", "string", "bytes", "graph", "graph by value"})
  void heapSize_boundsWhatIsRetained(String shape) {
    SpillwayCache<Long, Object> cache =
        managers.cache(
            "flash.size=0",
            "defaults.heap.size=8MB",
            "defaults.store-by-value=" + shape.endsWith("value"));
    long before = usedAfterGc();
    for (long key = 0;
        cache.statistics().evictions() < 2 * cache.statistics().heap().entries() + 1; ) {
      for (int i = 0; i < 1000; i++, key++) {
        cache.put(key, value(shape, key));
      }
    }
    assertThat(usedAfterGc() - before).isBetween(LIMIT_BYTES / 2, LIMIT_BYTES * 3 / 2);
    assertThat(cache.statistics().heap().bytes()).isBetween(LIMIT_BYTES * 9 / 10, LIMIT_BYTES);
  }

  private static Object value(String shape, long key) {
    return switch (shape) {
      case "short" -> "v" + key;
      case "string" -> "日本語".repeat(100) + key;
      case "bytes" -> new byte[1000];
      default ->
          new Order(
              key,
              "customer " + key,
              new ArrayList<>(List.of("a" + key, "b" + key, "c" + key)),
              new HashMap<>(Map.of("net" + key, key, "tax" + key, -key)));
    };
  }

  private static long usedAfterGc() {
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }

  @Test
  void weigher_decidesHowManyEntriesFit() {
    var cache =
        managers.cache(
            new SpillwayConfiguration<Integer, List<Long>>()
                .setHeapBytes(10_500_000)
                .setWeigherFactory(() -> (key, value) -> value.get(0)));
    IntStream.range(0, 100).forEach(i -> cache.put(i, new ArrayList<>(List.of(1_000_000L))));
    assertThat(cache.statistics().heap().entries()).isEqualTo(10);
  }

  @Test
  void weigherThatFails_isReplacedByTheEstimate() {
    var cache =
        managers.cache(
            new SpillwayConfiguration<Integer, byte[]>()
                .setHeapBytes(100_000)
                .setWeigherFactory(() -> (key, value) -> -1 / (key % 2)));
    IntStream.range(0, 100).forEach(i -> cache.put(i, new byte[10_000]));
    assertThat(cache.statistics().heap().entries()).isEqualTo(9);
    assertThat(cache.get(0)).hasSize(10_000);
  }

  @Test
  void resize_spillsWhatNoLongerFits_andLosesNothing() {
    SpillwayCache<Integer, Integer> cache = managers.cache();
    IntStream.range(0, 1000).forEach(i -> cache.put(i, i));
    cache.setHeapEntries(10);
    assertThat(cache.statistics().heap().entries()).isEqualTo(10);

    cache.setHeapEntries(1000);
    eventually(
        () -> {
          IntStream.range(0, 1000).forEach(i -> assertThat(cache.get(i)).isEqualTo(i));
          assertThat(cache.statistics().heap().entries()).isEqualTo(1000);
        });
    assertThatThrownBy(() -> cache.setHeapEntries(0)).isInstanceOf(IllegalArgumentException.class);
  }
}
