package io.spillway;

import static io.spillway.provider.manager.TestManager.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.spillway.provider.manager.TestManager;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import javax.cache.configuration.MutableCacheEntryListenerConfiguration;
import javax.cache.event.CacheEntryExpiredListener;
import javax.cache.event.EventType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class ExpiryTest {
  @RegisterExtension final TestManager managers = new TestManager();

  private void after(int seconds, SpillwayCache<?, ?> cache, boolean onFlash) {
    if (onFlash) {
      managers.spill(cache, 1);
    }
    managers.advance(Duration.ofSeconds(seconds));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void ttl_restartsOnWritesButNotOnReads(boolean onFlash) {
    SpillwayCache<String, Integer> cache = managers.cache("defaults.ttl=10s");
    cache.put("k", 1);
    after(8, cache, onFlash);
    cache.put("k", 2);
    after(8, cache, onFlash);
    assertThat(cache.get("k")).isEqualTo(2);
    after(2, cache, onFlash);
    assertThat(cache.get("k")).isNull();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void tti_restartsOnWritesAndReads(boolean onFlash) {
    SpillwayCache<String, Integer> cache = managers.cache("defaults.tti=10s");
    cache.put("k", 1);
    after(8, cache, onFlash);
    cache.put("k", 2);
    after(8, cache, onFlash);
    assertThat(cache.get("k")).isEqualTo(2);
    after(8, cache, onFlash);
    assertThat(cache.get("k")).isEqualTo(2);
    after(10, cache, onFlash);
    assertThat(cache.get("k")).isNull();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void ownTimeToLive_isNotExtendedByReads(boolean onFlash) {
    SpillwayCache<String, Integer> cache = managers.cache("defaults.tti=1h");
    cache.put("k", 1, Duration.ofSeconds(10));
    after(8, cache, onFlash);
    assertThat(cache.get("k")).isEqualTo(1);
    after(2, cache, onFlash);
    assertThat(cache.get("k")).isNull();
  }

  @Test
  void ownTimeToLive_atItsExtremes() {
    SpillwayCache<String, Integer> cache = managers.cache();
    cache.put("k", 1, Duration.ofSeconds(5));
    assertThat(((SpillwayEntry<String, Integer>) cache.iterator().next()).expiresAt())
        .hasValue(TestManager.START.plusSeconds(5));
    cache.put("k", 2, Duration.ofSeconds(Long.MAX_VALUE));
    assertThat(((SpillwayEntry<String, Integer>) cache.iterator().next()).expiresAt()).isEmpty();
    assertThatThrownBy(() -> cache.put("k", 3, Duration.ofSeconds(-1)))
        .isInstanceOf(IllegalArgumentException.class);
    cache.put("k", 4, Duration.ZERO);
    assertThat(cache.get("k")).isNull();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 50})
  void untouchedEntries_expireOnceEach_inEveryTier(int smallPercent) {
    SpillwayCache<Integer, Integer> cache =
        managers.cache("defaults.ttl=1s", "pairs.default.small-percent=" + smallPercent);
    var recorder = Recorder.on(cache, true);
    IntStream.range(0, 500).forEach(i -> cache.put(i, i));
    managers.spill(cache, 500);
    IntStream.range(0, 20).forEach(cache::get); // now in both tiers
    IntStream.range(500, 520).forEach(i -> cache.put(i, i)); // on the heap alone

    managers.advance(Duration.ofSeconds(2));
    eventually(() -> assertThat(recorder.seen(EventType.EXPIRED).size()).isGreaterThan(519));
    IntStream.range(0, 520).forEach(i -> assertThat(cache.get(i)).isNull());

    assertThat(recorder.seen(EventType.EXPIRED))
        .containsExactlyInAnyOrderElementsOf(
            IntStream.range(0, 520).mapToObj(i -> "EXPIRED " + i + " " + i + ">" + i).toList());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void writeThatBeatsTheTimer_doesNotSwallowTheExpiry(boolean onFlash) {
    SpillwayCache<String, Integer> cache = managers.cache("defaults.ttl=1s");
    AtomicInteger expiries = new AtomicInteger();
    CacheEntryExpiredListener<String, Integer> listener = events -> expiries.incrementAndGet();
    cache.registerCacheEntryListener(
        new MutableCacheEntryListenerConfiguration<>(() -> listener, null, false, true));
    cache.put("k", 1);
    after(1, cache, onFlash);
    cache.put("k", 2);
    after(1, cache, onFlash);
    cache.removeAll(Set.of("k"));
    assertThat(expiries).hasValue(2);
  }

  @Test
  void listenerAddedLater_hearsOfEntriesAlreadyOnFlash() {
    SpillwayCache<String, Integer> cache = managers.cache("defaults.ttl=1s");
    cache.put("k", 1);
    managers.spill(cache, 1);
    var recorder = Recorder.on(cache, false);
    managers.advance(Duration.ofSeconds(2));
    eventually(() -> assertThat(recorder.seen()).containsExactly("EXPIRED k 1>1"));
  }

  @Test
  void withoutAListener_expiredEntriesLeaveTheHeapAndAreNotSpilled() {
    SpillwayCache<Integer, Integer> cache = managers.cache("defaults.ttl=1s");
    IntStream.range(0, 500).forEach(i -> cache.put(i, i));
    managers.advance(Duration.ofSeconds(2));

    eventually(() -> assertThat(cache.statistics().heap().entries()).isZero());
    assertThat(cache.statistics().pair().orElseThrow().large().bytesInserted()).isZero();
  }
}
