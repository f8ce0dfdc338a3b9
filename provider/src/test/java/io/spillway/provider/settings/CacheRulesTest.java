package io.spillway.provider.settings;

import static io.spillway.provider.settings.Fixtures.MB;
import static io.spillway.provider.settings.Fixtures.assertRefused;
import static io.spillway.provider.settings.Fixtures.settings;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class CacheRulesTest {
  private static final Duration MINUTE = Duration.ofMinutes(1);

  @Test
  void cache_noSettings_leavesEverythingOpenButThePair() {
    assertThat(settings().cache("a"))
        .isEqualTo(
            new CacheSettings(
                null, null, "default", null, null, false, null, null, null, "java", "all", true));
  }

  @Test
  void cache_everyKey_reachesItsField() {
    var settings =
        settings(
            """
            spillway.caches.a.heap.entries=10_000
            spillway.caches.a.flash.pair=None
            spillway.caches.a.tti=1m
            spillway.caches.a.store-by-value=no
            spillway.caches.a.statistics=TRUE
            spillway.caches.a.serializer=Fory
            spillway.caches.b.management=on
            """);

    assertThat(settings.cache("a"))
        .isEqualTo(
            new CacheSettings(
                10_000L, null, null, null, MINUTE, false, false, true, null, "fory", "all", true));
    assertThat(settings.cache("b").management()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({
    "other, 1",
    "com.x, 2",
    "com.shop.Order, 3",
    "com.shop.User, 4",
    "com.shop.User.roles, 5",
    "comXshop, 1",
    "aba, 1",
    "abba, 6",
    "my cache:v1, 7"
  })
  void cache_mostSpecificMatchWins_whateverItsLayer(String name, long entries) {
    var settings =
        settings(
            """
            spillway.caches.com.shop.User.heap.entries=4
            spillway.caches.com.*.User.*les.heap.entries=5
            spillway.caches.com.shop.*.heap.entries=3
            spillway.caches.ab*ba.heap.entries=6
            spillway.caches.my cache:v1.heap.entries=7
            """,
            "spillway.defaults.heap.entries=1\nspillway.caches.com.*.heap.entries=2");

    assertThat(settings.cache(name).heapEntries()).isEqualTo(entries);
  }

  @Test
  void cache_equalPatternsDisagree_isRefusedUnlessOneIsStronger() {
    String first = "spillway.caches.a*.ttl=2m\n";
    String second = "spillway.caches.*z.ttl=1m\n";

    assertRefused(() -> settings(first + second).cache("az"))
        .withMessageContainingAll("caches.a*.ttl", "caches.*z.ttl", "spillway.caches.az.ttl");
    assertThat(settings(first, second).cache("az").ttl()).isEqualTo(MINUTE);
  }

  @ParameterizedTest
  @CsvSource({
    "defaults.ttl=1m, defaults.tti=1m",
    "caches.a*.heap.entries=5, caches.a*.heap.size=1MB",
    "caches.a.flash.pair=default, caches.a.flash.size=1MB",
    "caches.a.pinned=true, caches.a.ttl=1m",
    "defaults.pinned=true, caches.a.heap.entries=5"
  })
  void open_keysThatExcludeEachOther_areRefused(String first, String second) {
    assertRefused("spillway." + first + "\nspillway." + second)
        .withMessageContainingAll(first, second, "line 1", "line 2");
  }

  @Test
  void cache_moreSpecificOrStrongerAlternative_wins() {
    var cache =
        settings(
                "spillway.caches.a.tti=1m\nspillway.defaults.heap.entries=5",
                "spillway.defaults.ttl=2m\nspillway.defaults.heap.size=1MB")
            .cache("a");

    assertThat(cache)
        .isEqualTo(
            new CacheSettings(
                null, MB, "default", null, MINUTE, false, null, null, null, "java", "all", true));
  }

  @Test
  void cache_ttlNone_liftsTheDefaultAndAllowsTti() {
    var settings =
        settings(
            "spillway.defaults.ttl=2m\nspillway.caches.a*.ttl=none\nspillway.caches.ab.tti=1m");

    assertThat(settings.cache("a").ttl()).isNull();
    assertThat(settings.cache("ab").tti()).isEqualTo(MINUTE);
  }

  @Test
  void cache_pinned_setsBroaderRulesAside() {
    var settings =
        settings(
            "spillway.defaults.ttl=1m\nspillway.defaults.heap.entries=5\nspillway.caches.a.pinned=true");

    assertThat(settings.cache("a"))
        .isEqualTo(
            new CacheSettings(
                null, null, null, null, null, true, null, null, null, "java", "all", true));
  }
}
