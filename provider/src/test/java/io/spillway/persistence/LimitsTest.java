package io.spillway.persistence;

import static io.spillway.provider.manager.TestManager.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.spillway.SpillwayCache;
import io.spillway.spi.LossCause;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.cache.CacheException;
import javax.cache.CacheManager;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** The limits that the manual states. */
@Timeout(120)
class LimitsTest {
  @RegisterExtension final Logged logged = new Logged();
  private Home home;

  @BeforeEach
  void chooseHome(@TempDir Path directory) {
    home = Home.in(directory);
  }

  @Test
  void valueTooLarge_isCountedAndWarnedOfOnce_andNeverUncoversTheOldOne() {
    home.run(cache -> Sample.fill(cache, 2, 1));
    home.run(
        cache -> {
          cache.put(0, new byte[1 << 20]);
          cache.put(1, new byte[1 << 20]);
          awaitTooLarge(cache, 2);
        });
    home.run(cache -> assertThat(cache).isEmpty());
    assertThat(logged.warnings()).singleElement().asString().contains("too large", "region-size");
  }

  @Test
  void keyTooLarge_livesOnTheHeap_thenIsCountedAndWarnedOf() {
    String key = "k".repeat(300 << 10);
    home.with("flash.size=64MB")
        .run(
            cache -> {
              cache.put(key, "value");
              assertThat(cache.get(key)).isEqualTo("value");
              awaitTooLarge(cache, 1);
              assertThat(cache.get(key)).isNull();
            });
    assertThat(logged.warnings()).singleElement().asString().contains("too large", "region-size");
  }

  @Test
  void keyNestedBeyondTheLimit_isOpaque_andStillPersists() {
    home.run(cache -> cache.put(nested(120), "value"));
    home.run(cache -> assertThat(cache.get(nested(120))).isEqualTo("value"));
  }

  @Test
  void keyTooDeepToSerialize_isRefusedByValue() {
    home.run(
        cache ->
            assertThatThrownBy(() -> cache.put(nested(30_000), "value"))
                .isInstanceOf(CacheException.class)
                .hasMessageContainingAll("cannot copy this key", "StackOverflowError"));
  }

  @Test
  void cacheBeyondTenThousand_isRefused() {
    try (CacheManager manager = home.with("defaults.persistent=false").open()) {
      for (int i = 0; i < 10_000; i++) {
        Home.cache(manager, "cache " + i);
      }
      assertThatThrownBy(() -> Home.cache(manager, "one more"))
          .isInstanceOf(CacheException.class)
          .hasMessageContaining("at most 10000");
    }
  }

  @Test
  void nameTooLong_isRefused() {
    try (CacheManager manager = home.open()) {
      assertThatThrownBy(() -> Home.cache(manager, "n".repeat(1025)))
          .hasMessageContaining("at most 1024");
    }
  }

  private static void awaitTooLarge(SpillwayCache<?, ?> cache, long entries) {
    eventually(
        () -> {
          cache.setHeapBytes(1);
          assertThat(cache.statistics().pair().orElseThrow().losses())
              .containsEntry(LossCause.TOO_LARGE, entries);
        });
  }

  private static List<Object> nested(int depth) {
    List<Object> list = new ArrayList<>();
    for (int i = 0; i < depth; i++) {
      list = new ArrayList<>(List.of(list, i));
    }
    return list;
  }
}
