package io.spillway;

import static io.spillway.provider.manager.TestManager.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.spillway.device.testing.PausePoint;
import io.spillway.provider.manager.TestManager;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableCacheEntryListenerConfiguration;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.event.CacheEntryListenerException;
import javax.cache.processor.EntryProcessor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class EventsTest {
  @RegisterExtension final TestManager managers = new TestManager();

  @ParameterizedTest
  @ValueSource(ints = {0, 50})
  void anEntryOnFlash_givesTheEventsAndStatisticsOfOneOnTheHeap(int smallPercent) {
    List<Function<Cache<String, Integer>, Object>> operations =
        List.of(
            cache -> cache.get("k"),
            cache -> cache.getAll(Set.of("k", "other")),
            cache -> cache.containsKey("k"),
            cache -> cache.iterator().next().getValue(),
            cache -> run(() -> cache.put("k", 2)),
            cache -> run(() -> cache.putAll(Map.of("k", 2))),
            cache -> cache.getAndPut("k", 2),
            cache -> cache.putIfAbsent("k", 2),
            cache -> cache.replace("k", 2),
            cache -> cache.replace("k", 1, 2),
            cache -> cache.replace("k", 9, 2),
            cache -> cache.getAndReplace("k", 2),
            cache -> cache.remove("k"),
            cache -> cache.remove("k", 1),
            cache -> cache.remove("k", 9),
            cache -> cache.getAndRemove("k"),
            cache -> run(() -> cache.removeAll(Set.of("k"))),
            cache -> run(cache::removeAll),
            cache -> run(cache::clear),
            cache ->
                cache.invoke("k", (entry, x) -> run(() -> entry.setValue(entry.getValue() + 1))),
            cache -> cache.invoke("k", (entry, x) -> run(entry::remove)));
    CacheManager manager =
        managers.open("defaults.statistics=true", "pairs.default.small-percent=" + smallPercent);
    for (var operation : operations) {
      assertThat(observe(manager, operation, true))
          .as("operation %d", operations.indexOf(operation))
          .isEqualTo(observe(manager, operation, false));
    }
  }

  @Test
  void register_whenTheFilterCannotBeMade_closesTheListener() {
    Cache<String, String> cache = managers.cache();
    var listener = new Recorder<String, String>(event -> {});
    var config =
        new MutableCacheEntryListenerConfiguration<String, String>(
            () -> listener, () -> null, false, true);

    assertThatThrownBy(() -> cache.registerCacheEntryListener(config))
        .hasMessageContaining("created null");
    assertThat(listener.closed).isTrue();
  }

  private static Object run(Runnable action) {
    action.run();
    return "done";
  }

  private List<Object> observe(
      CacheManager manager, Function<Cache<String, Integer>, Object> operation, boolean onFlash) {
    var config = new MutableConfiguration<String, Integer>();
    try (var cache = (SpillwayCache<String, Integer>) manager.createCache("c", config)) {
      var recorder = Recorder.on(cache, true);
      cache.put("k", 1);
      if (onFlash) {
        managers.spill(cache, 1);
      }
      Object result = operation.apply(cache);
      CacheStatistics s = cache.statistics();
      var counts = List.of(s.hits(), s.misses(), s.puts(), s.removals(), s.evictions());
      return Arrays.asList(result, recorder.seen(), counts, cache.get("k"));
    }
  }

  @Test
  void asyncEvents_keepEachKeysOrder_acrossThreads() {
    SpillwayCache<Integer, Integer> cache = managers.cache("defaults.heap.entries=2");
    Map<Integer, List<Integer>> seen = new ConcurrentHashMap<>();
    var recorder =
        Recorder.on(
            cache,
            false,
            e -> seen.computeIfAbsent(e.getKey(), key -> new ArrayList<>()).add(e.getValue()));
    EntryProcessor<Integer, Integer, Object> increment =
        (entry, x) -> run(() -> entry.setValue(entry.exists() ? entry.getValue() + 1 : 0));
    Stream.generate(
            () ->
                Callbacks.inBackground(
                    () ->
                        run(
                            () ->
                                IntStream.range(0, 4000)
                                    .forEach(i -> cache.invoke(i % 8, increment)))))
        .limit(4)
        .toList()
        .forEach(CompletableFuture::join);

    cache.close();
    eventually(() -> assertThat(recorder.closed).isTrue());
    assertThat(seen.values()).hasSize(8).containsOnly(IntStream.range(0, 2000).boxed().toList());
  }

  @Test
  void slowListener_holdsWritersBack() {
    SpillwayCache<Integer, Integer> cache = managers.cache();
    try (var pause = new PausePoint()) {
      var recorder = Recorder.on(cache, false, event -> pause.arrive());
      AtomicInteger written = new AtomicInteger();
      Thread writer =
          new Thread(
              () ->
                  IntStream.range(0, 100_000)
                      .forEach(i -> cache.put(written.incrementAndGet() % 9, i)));
      writer.start();
      eventually(() -> assertThat(writer.getState()).isEqualTo(Thread.State.TIMED_WAITING));
      assertThat(written.get()).isLessThan(40_000);

      pause.release();
      eventually(() -> assertThat(written).hasValue(100_000));
      eventually(() -> assertThat(recorder.seen().size()).isEqualTo(100_000));
    }
  }

  @Test
  void listenerThatWritesToTheCache_doesNotDeadlockOnItsQueue() {
    SpillwayCache<Integer, Integer> cache = managers.cache();
    var recorder =
        Recorder.on(
            cache,
            false,
            event -> {
              if (event.getKey() == -1) {
                IntStream.range(0, 5000).forEach(i -> cache.put(i, i));
              }
            });
    cache.put(-1, 0);
    eventually(() -> assertThat(recorder.seen().size()).isEqualTo(5001));
  }

  @Test
  void listenerThatWantsTheWritersLock_doesNotDeadlockEither() {
    SpillwayCache<Integer, Integer> cache = managers.cache();
    var recorder = Recorder.on(cache, false, event -> cache.remove(-1));
    cache.invoke(
        -1, (entry, x) -> run(() -> IntStream.range(0, 5000).forEach(i -> cache.put(i, i))));
    eventually(() -> assertThat(recorder.seen().size()).isEqualTo(5000));
    assertThat(cache.statistics().droppedEvents()).isZero();
  }

  @Test
  void failingSyncListener_failsTheCall_butEveryKeyIsWrittenAndOthersHear() {
    SpillwayCache<String, Integer> cache = managers.cache();
    Recorder.on(
        cache,
        true,
        event -> {
          throw new IllegalStateException("broken");
        });
    var other = Recorder.on(cache, true);

    assertThatThrownBy(() -> cache.putAll(Map.of("a", 1, "b", 2)))
        .isInstanceOf(CacheEntryListenerException.class)
        .hasRootCauseMessage("broken");
    assertThat(cache.getAll(Set.of("a", "b"))).hasSize(2);
    assertThat(other.seen()).hasSize(2);
  }

  @Test
  void removeAll_withAListener_announcesEverySpilledEntry() {
    SpillwayCache<Integer, Integer> cache = managers.cache();
    IntStream.range(0, 5000).forEach(i -> cache.put(i, i));
    managers.spill(cache, 5000);
    IntStream.range(0, 50).forEach(cache::get);
    var recorder = Recorder.on(cache, true);
    cache.removeAll();

    assertThat(new HashSet<>(recorder.seen())).hasSize(5000).hasSameSizeAs(recorder.seen());
    assertThat(cache.iterator().hasNext()).isFalse();
  }

  @Test
  void removeAll_withoutAListener_countsButReadsNothing() {
    SpillwayCache<Integer, byte[]> cache = managers.cache("defaults.statistics=true");
    IntStream.range(0, 30_000).forEach(i -> cache.put(i, new byte[100]));
    managers.spill(cache, 30_000);
    long reads = managers.device().reads();
    cache.removeAll();

    assertThat(managers.device().reads()).isEqualTo(reads);
    assertThat(cache.statistics().removals()).isEqualTo(30_000);
    assertThat(cache.get(7)).isNull();
  }

  @ParameterizedTest
  @ValueSource(strings = {"none", "default"})
  void evictionListener_hearsOfExactlyWhatLeavesTheLastTier(String pair) {
    SpillwayCache<Integer, byte[]> cache =
        managers.cache("flash.size=4MB", "defaults.heap.entries=10", "defaults.flash.pair=" + pair);
    Queue<Integer> lost = new ConcurrentLinkedQueue<>();
    Set<String> details = ConcurrentHashMap.newKeySet();
    cache.addEvictionListener(
        (key, value, cause) -> {
          details.add(cause + " " + value.length);
          lost.add(key);
        });
    IntStream.range(0, 3000).forEach(i -> cache.put(i, new byte[4000]));

    eventually(
        () -> {
          var gone = IntStream.range(0, 3000).filter(i -> !cache.containsKey(i)).boxed().toList();
          assertThat(lost.stream().sorted().toList()).isEqualTo(gone);
          assertThat(cache.statistics().evictions()).isEqualTo(gone.size()).isGreaterThan(1900);
        });
    assertThat(details).containsExactly("EVICTED 4000");
  }
}
