package io.spillway;

import static io.spillway.provider.manager.TestManager.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.spillway.device.testing.PausePoint;
import io.spillway.provider.manager.TestManager;
import io.spillway.spi.Weigher;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.cache.Cache;
import javax.cache.integration.CacheLoaderException;
import javax.cache.processor.EntryProcessorException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class LoadingTest {
  @RegisterExtension final TestManager managers = new TestManager();

  /** What Spring's {@code sync=true} does. */
  private static <K, V> V sync(Cache<K, V> cache, K key, Supplier<V> method) {
    return cache.invoke(
        key,
        (entry, arguments) -> {
          if (!entry.exists()) {
            entry.setValue(method.get());
          }
          return entry.getValue();
        });
  }

  @Test
  void getOrCompute_computesOnce_andEachCallerGetsItsOwnCopy() {
    SpillwayCache<String, List<String>> cache = managers.cache("defaults.statistics=true");
    AtomicInteger computations = new AtomicInteger();
    Function<String, List<String>> function =
        key -> {
          computations.incrementAndGet();
          eventually(() -> assertThat(cache.statistics().misses()).isEqualTo(16));
          return new ArrayList<>(List.of(key));
        };
    var calls =
        Stream.generate(() -> Callbacks.inBackground(() -> cache.getOrCompute("k", function)))
            .limit(16)
            .toList();

    for (var call : calls) {
      assertThat(call.join()).containsExactly("k");
      call.join().add("changed");
    }
    assertThat(computations).hasValue(1);
    assertThat(cache.get("k")).containsExactly("k");
  }

  @Test
  void getOrCompute_cachesNeitherNullNorFailure_andRefusesItsOwnKey() {
    SpillwayCache<String, String> cache = managers.cache();
    assertThat(cache.getOrCompute("k", key -> null)).isNull();
    assertThatThrownBy(() -> cache.getOrCompute("k", key -> cache.getOrCompute(key, same -> "v")))
        .isInstanceOf(IllegalStateException.class);
    assertThat(cache.getOrCompute("k", key -> "v")).isEqualTo("v");
  }

  @ParameterizedTest
  @ValueSource(strings = {"put", "remove", "removeAll", "clear"})
  void writeDuringALoad_doesNotBlock_andWins(String write) {
    try (var pause = new PausePoint()) {
      AtomicReference<String> source = new AtomicReference<>("old");
      SpillwayCache<String, String> cache =
          managers.cache(
              Callbacks.<String, String>readThrough(
                  keys -> {
                    String value = source.get();
                    if (value.equals("old")) {
                      pause.arrive();
                    }
                    return Map.of("k", value);
                  }));
      var load = Callbacks.inBackground(() -> cache.get("k"));
      pause.awaitArrival();
      source.set("new");
      switch (write) {
        case "put" -> cache.put("k", "new");
        case "remove" -> cache.remove("k");
        case "removeAll" -> cache.removeAll(Set.of("k"));
        default -> cache.clear();
      }

      assertThat(cache.get("k")).as("a read that began after the write").isEqualTo("new");
      pause.release();
      load.join();
      assertThat(cache.get("k")).isEqualTo("new");
    }
  }

  @Test
  void loadThatBeginsInTheMiddleOfAPut_losesToIt() {
    try (var inPut = new PausePoint();
        var inLoad = new PausePoint()) {
      Weigher<String, String> pausing =
          (key, value) -> {
            inPut.arrive();
            return 1;
          };
      var cache =
          managers.cache(
              new SpillwayConfiguration<String, String>()
                  .setHeapBytes(1000)
                  .setWeigherFactory(() -> pausing));
      var put = Callbacks.inBackground(() -> cache.putIfAbsent("k", "put"));
      inPut.awaitArrival();
      var load =
          Callbacks.inBackground(
              () ->
                  cache.getOrCompute(
                      "k",
                      key -> {
                        inLoad.arrive();
                        return "loaded";
                      }));
      inLoad.awaitArrival();
      inPut.release();
      assertThat(put.join()).isTrue();
      inLoad.release();
      load.join();

      assertThat(cache.get("k")).isEqualTo("put");
    }
  }

  @Test
  void overlappingBulkLoads_finish_andLoadEachKeyOnce() {
    Queue<Integer> loaded = new ConcurrentLinkedQueue<>();
    SpillwayCache<Integer, Integer> cache =
        managers.cache(
            Callbacks.<Integer, Integer>readThrough(
                keys -> {
                  loaded.addAll(keys);
                  return Callbacks.each(keys, key -> -key);
                }));
    for (int round = 0; round < 20; round++) {
      cache.clear();
      loaded.clear();
      var start = new CountDownLatch(4);
      List<CompletableFuture<Map<Integer, Integer>>> calls = new ArrayList<>();
      for (int thread = 0; thread < 4; thread++) {
        List<Integer> keys = new ArrayList<>(IntStream.range(0, 500).boxed().toList());
        Collections.shuffle(keys, new Random(round * 4 + thread));
        calls.add(
            Callbacks.inBackground(
                () -> {
                  Callbacks.meet(start);
                  return cache.getAll(new LinkedHashSet<>(keys));
                }));
      }
      calls.forEach(call -> assertThat(call.join()).hasSize(500).containsEntry(7, -7));
      assertThat(loaded).hasSize(500);
    }
  }

  @Test
  void slowLoader_holdsUpNoOtherKey() {
    SpillwayCache<Integer, Integer> cache = managers.cache("defaults.heap.entries=4");
    try (var pause = new PausePoint()) {
      cache.put(-1, 0);
      var slow =
          Callbacks.inBackground(
              () ->
                  cache.invoke(
                      -1,
                      (entry, arguments) -> {
                        pause.arrive();
                        return entry.getValue();
                      }));
      pause.awaitArrival();
      IntStream.range(0, 5000).forEach(i -> sync(cache, i, () -> i));
      assertThat(cache.get(0)).isZero();
      pause.release();
      assertThat(slow.join()).isZero();
    }
  }

  @Test
  void aThousandLoads_overlap() {
    SpillwayCache<Integer, Integer> cache = managers.cache();
    var allLoading = new CountDownLatch(1000);
    Supplier<Integer> method =
        () -> {
          Callbacks.meet(allLoading);
          return 1;
        };
    var calls =
        IntStream.range(0, 1000)
            .mapToObj(
                i ->
                    Callbacks.inBackground(
                        () ->
                            i % 2 == 0
                                ? sync(cache, i, method)
                                : cache.getOrCompute(i, key -> method.get())))
            .toList();
    assertThat(calls.stream().mapToInt(CompletableFuture::join).sum()).isEqualTo(1000);
  }

  @Test
  void syncMethods_nestAHundredDeep_withCollidingHashes() {
    SpillwayCache<KeysTest.Constant, Integer> cache = managers.cache("defaults.heap.entries=4");
    assertThat(nest(cache, 100)).isEqualTo(100);
  }

  private static int nest(Cache<KeysTest.Constant, Integer> cache, int depth) {
    return depth == 0
        ? 0
        : sync(cache, new KeysTest.Constant(depth), () -> nest(cache, depth - 1) + 1);
  }

  @Test
  void syncMethod_reenteringItsKey_completes() {
    SpillwayCache<String, String> cache = managers.cache();
    assertThat(sync(cache, "k", () -> sync(cache, "k", () -> "inner") + " outer"))
        .isEqualTo("inner outer");
    assertThat(cache.get("k")).isEqualTo("inner outer");
  }

  @Test
  void syncMethod_overtakenByAClear_cachesNothing() {
    SpillwayCache<String, String> cache = managers.cache();
    sync(
        cache,
        "k",
        () ->
            Callbacks.inBackground(
                    () -> {
                      cache.clear();
                      return "stale";
                    })
                .join());
    assertThat(cache.get("k")).isNull();
  }

  @Test
  void syncHitOnFlash_comesUpToTheHeap() {
    SpillwayCache<String, String> cache = managers.cache();
    cache.put("k", "v");
    managers.spill(cache, 1);
    assertThat(sync(cache, "k", () -> "computed")).isEqualTo("v");
    assertThat(cache.statistics().heap().entries()).isEqualTo(1);
  }

  @Test
  void processorsOwnException_isNotWrappedAgain() {
    var thrown = new EntryProcessorException(new IOException());
    assertThatThrownBy(
            () ->
                sync(
                    managers.cache(),
                    "k",
                    () -> {
                      throw thrown;
                    }))
        .isSameAs(thrown);
  }

  /** A cache whose first 64 keys can be had only by reading the device. */
  private SpillwayCache<Integer, byte[]> onDevice() {
    SpillwayCache<Integer, byte[]> cache = managers.cache();
    IntStream.range(0, 2000).forEach(i -> cache.put(i, new byte[4000 + i]));
    managers.spill(cache, 2000);
    return cache;
  }

  @Test
  void getAsync_doesNotWaitForFlash_andCompletesOnTheExecutor() {
    var cache = onDevice();
    ExecutorService executor = Executors.newSingleThreadExecutor(task -> new Thread(task, "mine"));
    try (PausePoint read = managers.device().holdNextRead()) {
      var value = cache.getAsync(3, executor);
      var thread = value.thenApply(bytes -> Thread.currentThread().getName());
      read.awaitArrival();
      assertThat(value).isNotDone();
      read.release();

      assertThat(thread.join()).isEqualTo("mine");
      assertThat(value.join()).hasSize(4003);
      assertThat(cache.getAsync(3, executor)).as("now on the heap").isCompleted();
      assertThat(cache.getAsync(-1, executor).join()).isNull();
    } finally {
      executor.shutdown();
    }
  }

  @Test
  void getAll_overlapsItsFlashReads() {
    var cache = onDevice();
    Set<Integer> keys = new HashSet<>(IntStream.range(0, 32).boxed().toList());
    long before = managers.device().reads();
    try (PausePoint read = managers.device().holdNextRead()) {
      var values = Callbacks.inBackground(() -> cache.getAll(keys));
      read.awaitArrival();
      eventually(() -> assertThat(managers.device().reads()).isGreaterThan(before + 16));
      read.release();
      assertThat(values.join()).hasSize(32).allSatisfy((k, v) -> assertThat(v).hasSize(4000 + k));
    }
  }

  @Test
  void getAllAsync_ofMoreKeysThanAnyQueueHolds_findsThemAll() {
    SpillwayCache<Integer, Integer> cache = managers.cache();
    IntStream.range(0, 50_000).forEach(i -> cache.put(i, i));
    managers.spill(cache, 50_000);
    var found = cache.getAllAsync(new HashSet<>(IntStream.range(-5, 50_000).boxed().toList()));
    assertThat(found.join().size()).isEqualTo(50_000);
  }

  @Test
  void close_waitsForARunningLoad_andRefusesOneThatHasYetToStart() throws InterruptedException {
    try (var pause = new PausePoint()) {
      Queue<String> loaded = new ConcurrentLinkedQueue<>();
      SpillwayCache<String, String> cache =
          managers.cache(
              Callbacks.<String, String>readThrough(
                  keys -> {
                    loaded.addAll(keys);
                    pause.arrive();
                    return Map.of();
                  }));
      Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();
      var late = cache.getAsync("late", tasks::add);
      cache.loadAll(Set.of("running"), false, null);
      pause.awaitArrival();

      Thread closer = new Thread(cache::close);
      closer.start();
      eventually(() -> assertThat(closer.getState()).isEqualTo(Thread.State.TIMED_WAITING));
      pause.release();
      closer.join();
      tasks.forEach(Runnable::run);

      assertThatThrownBy(late::join).hasCauseInstanceOf(IllegalStateException.class);
      assertThat(loaded).containsExactly("running");
    }
  }

  @Test
  void getAsync_runsTheLoaderElsewhere_andCarriesItsFailure() {
    try (var pause = new PausePoint()) {
      SpillwayCache<String, String> cache =
          managers.cache(
              Callbacks.<String, String>readThrough(
                  keys -> {
                    pause.arrive();
                    assertThat(Thread.currentThread().isDaemon()).isTrue();
                    throw new IllegalStateException("source is down");
                  }));
      var value = cache.getAsync("k");
      pause.awaitArrival();
      pause.release();
      assertThatThrownBy(value::join)
          .hasCauseInstanceOf(CacheLoaderException.class)
          .hasRootCauseMessage("source is down");
    }
  }
}
