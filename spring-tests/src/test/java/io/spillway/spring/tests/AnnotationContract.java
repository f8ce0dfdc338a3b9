package io.spillway.spring.tests;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.spillway.SpillwayCache;
import java.io.IOException;
import java.io.Serializable;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.springframework.boot.test.util.TestPropertyValues;
import org.springframework.cache.Cache;
import org.springframework.cache.CacheManager;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;

/** What Spring's annotations do, with the starter or without. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
abstract class AnnotationContract {
  private static final int HEAP_ENTRIES = 4;

  private record Colliding(int depth) implements Serializable {
    @Override
    public boolean equals(Object other) {
      return other instanceof Colliding that && depth == that.depth;
    }

    @Override
    public int hashCode() {
      return 1;
    }
  }

  final AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext();
  final ExecutorService threads = Executors.newCachedThreadPool();
  Catalog catalog;
  SpillwayCache<Object, Object> cache;
  private int callsBefore;

  abstract List<Class<?>> autoConfigurations();

  abstract TestPropertyValues properties();

  @BeforeAll
  void start() {
    properties().applyTo(context);
    context.register(Contexts.Caching.class);
    autoConfigurations().forEach(context::register);
    context.refresh();
    catalog = context.getBean(Catalog.class);
    cache = Contexts.cache(context, Catalog.CACHE);
    cache.setHeapEntries(HEAP_ENTRIES);
    cache.getCacheManager().enableStatistics(Catalog.CACHE, true);
  }

  @AfterAll
  void stop() {
    threads.shutdownNow();
    context.close();
  }

  @BeforeEach
  void reset() {
    cache.clear();
    callsBefore = catalog.calls();
  }

  int calls() {
    return catalog.calls() - callsBefore;
  }

  Cache springCache() {
    return context.getBean(CacheManager.class).getCache(Catalog.CACHE);
  }

  /** Pushes what is cached out of the heap, and checks that {@code read} finds it on flash. */
  void fromFlash(Runnable read) {
    for (int i = 0; i < 100; i++) {
      cache.put("filler " + i, "");
    }
    await()
        .pollInterval(Duration.ofMillis(5))
        .until(() -> cache.statistics().flash().entries() > 100 - HEAP_ENTRIES);
    long hits = cache.statistics().flash().hits();
    read.run();
    assertThat(cache.statistics().flash().hits()).isGreaterThan(hits);
  }

  @Test
  void nullAndEmptyOptional_afterSpill_areHits() {
    catalog.nothing("a");
    assertThat(catalog.empty("b")).isEmpty();
    fromFlash(
        () -> {
          assertThat(catalog.nothing("a")).isNull();
          assertThat(catalog.empty("b")).isEmpty();
        });
    assertThat(calls()).isEqualTo(2);
  }

  @Test
  void severalArguments_afterSpill_hit() {
    catalog.join("a", Thread.State.NEW, 1);
    fromFlash(() -> assertThat(catalog.join("a", Thread.State.NEW, 1)).isEqualTo("aNEW1"));
    assertThat(calls()).isEqualTo(1);
  }

  @Test
  void cachePut_overSpilledValue_replacesIt() {
    catalog.put("a", "old");
    fromFlash(() -> assertThat(catalog.nothing("a")).isEqualTo("old"));
    catalog.put("a", "new");
    assertThat(catalog.nothing("a")).isEqualTo("new");
    catalog.evict("a");
    assertThat(catalog.nothing("a")).isNull();
  }

  @Test
  void evictAllEntries_emptiesFlashToo() {
    catalog.put("a", "old");
    catalog.put("b", "old");
    fromFlash(() -> catalog.nothing("a"));
    catalog.evictAll();
    assertThat(catalog.nothing("a")).isNull();
    assertThat(catalog.nothing("b")).isNull();
  }

  @Test
  void cacheResult_afterSpill_hitsUntilRemoved() {
    catalog.standard("a");
    fromFlash(() -> assertThat(catalog.standard("a")).isEqualTo("a!"));
    assertThat(calls()).isEqualTo(1);
    catalog.removeStandard("a");
    catalog.standard("a");
    assertThat(calls()).isEqualTo(2);
  }

  @Test
  void exceptions_reachTheCallerUnchanged() throws Exception {
    var checked = new IOException("checked");
    assertThatThrownBy(() -> catalog.broken(checked)).isSameAs(checked);
    for (Exception failure : List.of(checked, new IllegalStateException("unchecked"))) {
      assertThatThrownBy(
              () ->
                  catalog.once(
                      "a",
                      () -> {
                        throw failure;
                      }))
          .isSameAs(failure);
    }
    assertThat(catalog.once("a", () -> "works")).isEqualTo("works");
  }

  @Test
  void sync_null_isCached() throws Exception {
    catalog.once("a", () -> null);
    assertThat(catalog.once("a", () -> "again")).isNull();
  }

  @Test
  void sync_manyCallers_runTheMethodOnce() throws Exception {
    var arrived = new CountDownLatch(8);
    List<Future<Object>> results = new ArrayList<>();
    for (int i = 0; i < 8; i++) {
      results.add(
          threads.submit(
              () -> {
                arrived.countDown();
                return catalog.once("a", () -> arrived.await(30, SECONDS));
              }));
    }
    for (Future<Object> result : results) {
      assertThat(result.get()).isEqualTo(true);
    }
    assertThat(calls()).isEqualTo(1);
  }

  @Test
  void sync_nestedWithCollidingHashes_completes() throws Exception {
    assertThat(nest(100)).isEqualTo(100);
    assertThat(nest(100)).isEqualTo(100);
    assertThat(calls()).isEqualTo(100);
  }

  private int nest(int depth) throws Exception {
    return depth == 0 ? 0 : (int) catalog.once(new Colliding(depth), () -> nest(depth - 1) + 1);
  }

  @Test
  void sync_reenteringItsOwnKey_endsAtOnce() throws Exception {
    Future<?> call = threads.submit(() -> catalog.once("a", () -> catalog.once("a", () -> "in")));
    await().pollInterval(Duration.ofMillis(5)).until(call::isDone);
    assertThat(catalog.once("a", () -> "in")).isEqualTo("in");
  }

  @Test
  void sync_stuckMethod_holdsUpNoOtherKeyAndNoEviction() throws Exception {
    var entered = new CountDownLatch(1);
    var release = new CountDownLatch(1);
    Future<Object> stuck =
        threads.submit(
            () ->
                catalog.once(
                    new Colliding(-1),
                    () -> {
                      entered.countDown();
                      return release.await(50, SECONDS);
                    }));
    entered.await();
    assertThat(nest(20)).isEqualTo(20);
    fromFlash(() -> assertThat(cache.get(new Colliding(1))).isEqualTo(1));
    release.countDown();
    assertThat(stuck.get()).isEqualTo(true);
  }

  @Test
  @EnabledForJreRange(min = JRE.JAVA_21)
  void sync_thousandVirtualThreads_allLoadAtOnce() throws Exception {
    var pool =
        (ExecutorService) Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
    var loading = new CountDownLatch(1000);
    List<Future<Object>> results = new ArrayList<>();
    for (int i = 0; i < 1000; i++) {
      int key = i;
      results.add(
          pool.submit(
              () ->
                  catalog.once(
                      key,
                      () -> {
                        loading.countDown();
                        return loading.await(30, SECONDS);
                      })));
    }
    for (Future<Object> result : results) {
      assertThat(result.get()).isEqualTo(true);
    }
    pool.shutdown();
  }

  @Test
  void putIfAbsentAndInvalidate_tellWhatWasThere() {
    Cache spring = springCache();
    assertThat(spring.putIfAbsent("a", null)).isNull();
    fromFlash(() -> assertThat(spring.putIfAbsent("a", "late").get()).isNull());
    assertThat(spring.evictIfPresent("a")).isTrue();
    assertThat(spring.evictIfPresent("a")).isFalse();
    assertThat(spring.invalidate()).isTrue();
    assertThat(spring.invalidate()).isFalse();
  }
}
