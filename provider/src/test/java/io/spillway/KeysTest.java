package io.spillway;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillway.provider.manager.TestManager;
import java.io.Serializable;
import java.math.BigDecimal;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Date;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class KeysTest {
  @RegisterExtension final TestManager managers = new TestManager();

  record Point(int x, int y) implements Serializable {
    @Override
    public boolean equals(Object other) {
      return other instanceof Point that && x == that.x && y == that.y;
    }

    @Override
    public int hashCode() {
      return 31 * x + y;
    }
  }

  record Constant(int id) implements Serializable {
    @Override
    public boolean equals(Object other) {
      return other instanceof Constant that && id == that.id;
    }

    @Override
    public int hashCode() {
      return 42;
    }
  }

  record Both(Object first, Object second) implements Serializable {}

  /** Equal whatever the case, so equal keys have different fields. */
  record Caseless(String text) implements Serializable {
    @Override
    public boolean equals(Object other) {
      return other instanceof Caseless that && text.equalsIgnoreCase(that.text);
    }

    @Override
    public int hashCode() {
      return text.toLowerCase(Locale.ROOT).hashCode();
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 50})
  void gridOfCollidingHashes_hitsFromFlash(int smallPercent) {
    SpillwayCache<Point, Integer> cache =
        managers.cache(
            "defaults.store-by-value=false", "pairs.default.small-percent=" + smallPercent);
    IntStream.range(0, 40_000).forEach(i -> cache.put(new Point(i / 200, i % 200), i));
    managers.spill(cache, 40_000);
    for (int i = 0; i < 40_000; i++) {
      assertThat(cache.get(new Point(i / 200, i % 200))).isEqualTo(i);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 50})
  void constantHash_givesTheRightValueOrAMiss_withBoundedWork(int smallPercent) {
    SpillwayCache<Constant, Integer> cache =
        managers.cache("defaults.heap.entries=10", "pairs.default.small-percent=" + smallPercent);
    for (int version = 0; version < 2; version++) {
      for (int i = 0; i < 500; i++) {
        cache.put(new Constant(i), 1000 * version + i);
      }
    }
    int hits = 0;
    for (int i = 0; i < 500; i++) {
      Integer value = cache.get(new Constant(i));
      assertThat(value).isIn(null, 1000 + i);
      hits += value == null ? 0 : 1;
    }
    assertThat(hits).isPositive();
    assertThat(managers.device().reads()).isLessThan(1500 * 64);
  }

  @Test
  void keyOf64Kb_reachesFlash() {
    SpillwayCache<String, Integer> cache = managers.cache();
    String prefix = "k".repeat(64 * 1024 - 1);
    cache.put(prefix + "a", 1);
    cache.put(prefix + "b", 2);
    managers.spill(cache, 2);
    assertThat(cache.get(prefix + "a")).isEqualTo(1);
    assertThat(cache.get(prefix + "b")).isEqualTo(2);
  }

  @Test
  @SuppressWarnings("JavaUtilDate") // the JDK's mutable key
  void byValue_changingAKey_reachesNothing() {
    SpillwayCache<Date, String> cache = managers.cache();
    Recorder.on(cache, true, event -> event.getKey().setTime(9));
    Date put = new Date(1);
    cache.put(put, "put");
    put.setTime(9);
    Date invoked = new Date(2);
    cache.invoke(
        invoked,
        (entry, arguments) -> {
          entry.setValue("invoked");
          return null;
        });
    invoked.setTime(9);
    Date computed = new Date(3);
    cache.getOrCompute(computed, key -> "computed");
    computed.setTime(9);
    cache.forEach(entry -> entry.getKey().setTime(9));

    assertThat(cache).extracting(entry -> entry.getKey().getTime()).containsOnly(1L, 2L, 3L);
    managers.spill(cache, 3);
    Date filling = new Date(1);
    assertThat(cache.get(filling)).isEqualTo("put");
    filling.setTime(9);
    assertThat(cache.get(filling)).isNull();
    assertThat(cache.getAll(Set.of(new Date(1), new Date(2), new Date(3)))).hasSize(3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"heap", "queued", "block-cache", "big-hash"})
  void equalKeysBuiltDifferently_actOnOneEntry(String tier) {
    SpillwayCache<Object, Integer> cache =
        managers.cache(
            "defaults.store-by-value=false",
            "pairs.default.small-percent=" + (tier.equals("big-hash") ? 50 : 0));
    Runnable moveToTier =
        switch (tier) {
          case "heap" -> () -> {};
          case "queued" -> () -> cache.setHeapBytes(1);
          default -> () -> managers.spill(cache, 1);
        };
    for (long seed = 0; seed < 150; seed++) {
      Object one = key(new Random(seed), false, 3);
      Object other = key(new Random(seed), true, 3);
      assertThat(one).isEqualTo(other);

      cache.put(one, 1);
      moveToTier.run();
      assertThat(cache.get(other)).as("get, seed %d", seed).isEqualTo(1);
      moveToTier.run();
      cache.put(other, 2);
      moveToTier.run();
      assertThat(cache.get(one)).as("put, seed %d", seed).isEqualTo(2);
      moveToTier.run();
      assertThat(cache.remove(one)).as("remove, seed %d", seed).isTrue();
      assertThat(cache.get(other)).as("removed, seed %d", seed).isNull();
    }
  }

  /**
   * Builds the key that {@code random} describes, in one of two ways that serialize differently.
   */
  private static Object key(Random random, boolean otherWay, int depth) {
    int n = random.nextInt(1000);
    int shape = random.nextInt(depth == 0 ? 7 : 12);
    return switch (shape) {
      case 0 -> "text é" + n;
      case 1 -> (long) n;
      case 2 -> new UUID(n, -n);
      case 3 -> DayOfWeek.of(1 + n % 7);
      case 4 -> LocalDate.ofEpochDay(n);
      case 5 -> otherWay ? new BigDecimal(n + ".50") : BigDecimal.valueOf(n * 100L + 50, 2);
      case 6 -> new Caseless((otherWay ? "KEY" : "key") + n);
      case 7 -> {
        Object first = key(new Random(n), otherWay, depth - 1);
        yield new Both(first, otherWay ? first : key(new Random(n), true, depth - 1));
      }
      default -> collection(shape, random, otherWay, depth - 1);
    };
  }

  private static Object collection(int shape, Random random, boolean otherWay, int depth) {
    List<Object> parts =
        Stream.generate(() -> key(random, otherWay, depth)).limit(random.nextInt(4)).toList();
    if (shape < 10) {
      return otherWay ? new ArrayList<>(parts) : List.copyOf(parts);
    }
    List<Object> ordered = new ArrayList<>(parts);
    if (otherWay) {
      Collections.reverse(ordered);
    }
    if (shape == 10) {
      return otherWay ? new LinkedHashSet<>(ordered) : Set.copyOf(ordered);
    }
    Map<Object, Object> map = otherWay ? new LinkedHashMap<>(1024) : new HashMap<>(1);
    ordered.forEach(part -> map.put(part, List.of(part)));
    return map;
  }
}
