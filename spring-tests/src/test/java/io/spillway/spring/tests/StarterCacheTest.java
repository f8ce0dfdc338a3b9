package io.spillway.spring.tests;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.spillway.spring.SpillwayAutoConfiguration;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.springframework.boot.test.util.TestPropertyValues;

/** The starter's caches, which no property declares. */
class StarterCacheTest extends AnnotationContract {
  @Override
  List<Class<?>> autoConfigurations() {
    return List.of(SpillwayAutoConfiguration.class);
  }

  @Override
  TestPropertyValues properties() {
    return TestPropertyValues.empty();
  }

  @Test
  void future_afterSpill_hits() {
    catalog.future("a", "first").join();
    catalog.future("null", null).join();
    fromFlash(() -> assertThat(catalog.future("a", "second").join()).isEqualTo("first"));
    assertThat(catalog.future("null", "second").join()).isNull();
    assertThat(calls()).isEqualTo(2);
  }

  @Test
  void monoAndFlux_afterSpill_hit() {
    catalog.mono("a").block();
    catalog.flux(3).blockLast();
    fromFlash(
        () -> {
          assertThat(catalog.mono("a").block()).isEqualTo("a!");
          assertThat(catalog.flux(3).collectList().block()).containsExactly(0, 1, 2);
        });
    assertThat(calls()).isEqualTo(2);
  }

  @Test
  void syncFuture_isSharedAndSurvivesACancelledCaller() {
    var load = new CompletableFuture<String>();
    long misses = cache.statistics().misses();
    var first = catalog.futureOnce("a", () -> load);
    var second = catalog.futureOnce("a", () -> completedFuture("other"));
    first.cancel(true);
    load.complete("loaded");
    assertThat(second.join()).isEqualTo("loaded");
    assertThat(cache.get("a")).isEqualTo("loaded");
    assertThat(cache.statistics().misses()).isEqualTo(misses + 2);
  }

  @Test
  void syncFuture_thatFailsOrThrows_isNotCached() {
    var failure = new IOException("down");
    assertThatThrownBy(
            () -> catalog.futureOnce("a", () -> CompletableFuture.failedFuture(failure)).join())
        .hasCause(failure);
    assertThatThrownBy(
            () ->
                catalog
                    .futureOnce(
                        "a",
                        () -> {
                          throw new IllegalStateException(failure);
                        })
                    .join())
        .hasRootCause(failure);
    assertThat(catalog.futureOnce("a", () -> completedFuture(null)).join()).isNull();
    assertThat(catalog.futureOnce("a", () -> completedFuture("late")).join()).isNull();
  }

  @Test
  void syncFuture_overtakenByAWrite_isNeitherStoredNorShared() {
    for (Runnable write :
        List.<Runnable>of(
            () -> catalog.evict("a"), catalog::evictAll, () -> catalog.put("a", "new"))) {
      cache.clear();
      var load = new CompletableFuture<String>();
      var early = catalog.futureOnce("a", () -> load);
      write.run();
      var late = catalog.futureOnce("a", () -> completedFuture("new"));
      load.complete("old");
      assertThat(early.join()).isEqualTo("old");
      assertThat(late.join()).isEqualTo("new");
      assertThat(cache.get("a")).isEqualTo("new");
    }
  }
}
