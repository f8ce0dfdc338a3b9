package io.spillway.provider.settings;

import static io.spillway.provider.settings.Fixtures.assertRefused;
import static io.spillway.provider.settings.Fixtures.settings;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HibernateRegionsTest {
  private static final String TIMESTAMPS = "default-update-timestamps-region";

  @ParameterizedTest
  @ValueSource(
      strings = {
        TIMESTAMPS,
        "shop." + TIMESTAMPS,
        "org.hibernate.cache.spi.TimestampsRegion",
        "shop.eu.org.hibernate.cache.spi.UpdateTimestampsCache"
      })
  void timestamps_whateverTheBroaderSettings_arePinned(String name) {
    assertThat(settings().cache(name).pinned()).isTrue();
    String broader =
        """
        spillway.defaults.heap.entries=1
        spillway.defaults.pinned=false
        spillway.caches.*.ttl=1s
        spillway.caches.shop.*.tti=1s
        """;
    assertThat(settings(broader).cache(name)).isEqualTo(settings().cache(name));
  }

  @Test
  void queryResults_areNotPinned() {
    assertThat(settings().cache("default-query-results-region").pinned()).isFalse();
  }

  @Test
  void timestamps_boundedByName_areRefusedUnlessUnpinnedByName() {
    String bound = "spillway.caches." + TIMESTAMPS + ".heap.entries=5";
    assertRefused(bound).withMessageContaining("stale queries");
    assertThat(
            settings(bound, "spillway.caches." + TIMESTAMPS + ".pinned=false")
                .cache(TIMESTAMPS)
                .heapEntries())
        .isEqualTo(5);
  }
}
