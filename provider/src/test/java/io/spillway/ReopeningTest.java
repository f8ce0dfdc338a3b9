package io.spillway;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillway.provider.manager.TestManager;
import java.io.Serializable;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.stream.IntStream;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableConfiguration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Persistent caches across a clean close, on real files. */
class ReopeningTest {
  @TempDir Path directory;

  record Row(int id, ArrayList<Integer> cells) implements Serializable {}

  @ParameterizedTest
  @ValueSource(ints = {0, 50})
  void close_keepsEveryEntryAndEveryRemoval(int smallPercent) {
    for (int run = 0; run < 3; run++) {
      try (CacheManager manager = open("pairs.default.small-percent=" + smallPercent)) {
        Cache<Integer, Row> cache = manager.createCache("rows", new MutableConfiguration<>());
        for (int id = 0; id < 3_000; id++) {
          Row row = cache.get(id);
          assertThat(row == null ? -1 : row.cells().get(0))
              .isEqualTo(id % 3 == run - 1 ? -1 : run - 1);
          cache.put(id, new Row(id, new ArrayList<>(List.of(run))));
        }
        for (int id = run; id < 3_000; id += 3) {
          cache.remove(id);
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"segmented-fifo", "slru", "gdsf"})
  void close_keepsWhatThePolicyKnows(String policy) {
    try (CacheManager manager = open("pairs.default.eviction=" + policy)) {
      Cache<Integer, byte[]> cache = manager.createCache("bytes", new MutableConfiguration<>());
      IntStream.range(0, 2_500).forEach(key -> cache.put(key, new byte[4_000]));
    }
    try (CacheManager manager = open("pairs.default.eviction=" + policy)) {
      Cache<Integer, byte[]> cache = manager.createCache("bytes", new MutableConfiguration<>());
      IntStream.range(0, 2_500).filter(key -> key % 20 == 0).forEach(cache::get);
    }
    try (CacheManager manager = open("pairs.default.eviction=" + policy)) {
      Cache<Integer, byte[]> cache = manager.createCache("bytes", new MutableConfiguration<>());
      IntStream.range(2_500, 5_000).forEach(key -> cache.put(key, new byte[4_000]));
    }
    try (CacheManager manager = open("pairs.default.eviction=" + policy)) {
      Cache<Integer, byte[]> cache = manager.createCache("bytes", new MutableConfiguration<>());
      List<Integer> kept = IntStream.range(0, 2_500).filter(cache::containsKey).boxed().toList();
      assertThat(kept.size()).isLessThan(2_100);
      assertThat(kept.stream().filter(key -> key % 20 == 0).count()).isGreaterThan(110);
    }
  }

  @Test
  void declaredCache_thatIsCreatedWithTypes_keepsItsEntries() {
    var typed = new MutableConfiguration<String, String>().setTypes(String.class, String.class);
    try (CacheManager manager = open("create=names")) {
      manager.createCache("names", typed).put("k", "v");
    }
    try (CacheManager manager = open("create=names")) {
      assertThat(manager.getCacheNames()).containsExactly("names");
      assertThat(manager.createCache("names", typed).get("k")).isEqualTo("v");
    }
  }

  private CacheManager open(String setting) {
    Properties properties =
        TestManager.properties(
            "directory=" + directory,
            "flash.size=16MB",
            "defaults.persistent=true",
            "defaults.heap.entries=100",
            setting);
    return new SpillwayCachingProvider().getCacheManager(URI.create("reopening"), null, properties);
  }
}
