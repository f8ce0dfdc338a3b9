package io.spillway.tiers;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillway.navy.engine.Loss;
import io.spillway.tiers.Events.Event;
import io.spillway.tiers.entry.Entry;
import io.spillway.tiers.heap.HeapLimit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class ExpiryTest {
  private static final String VALUE = Rig.value(1, Rig.SMALL);
  private static final long TTL_MILLIS = 1000;

  /** How far the timer may round a deadline up. */
  private static final long SLACK_MILLIS = 300;

  enum Place {
    HEAP,
    QUEUE,
    FLASH,
    HEAP_AND_FLASH;

    void put(Rig rig) {
      rig.put(0, VALUE, rig.clock.millis() + TTL_MILLIS);
      if (this != HEAP) {
        rig.emptyHeap();
      }
      if (this == FLASH || this == HEAP_AND_FLASH) {
        rig.settle();
      }
      if (this == HEAP_AND_FLASH) {
        rig.get(0);
      }
    }
  }

  static Stream<Arguments> places() {
    return Setup.all().flatMap(s -> Arrays.stream(Place.values()).map(p -> Arguments.of(s, p)));
  }

  @ParameterizedTest
  @MethodSource("places")
  void entry_untouched_isReportedOnceByTheTimer(Setup setup, Place place) {
    try (Rig rig = watching(setup)) {
      place.put(rig);
      rig.advance(TTL_MILLIS - 1);
      assertThat(rig.events.take()).isEmpty();

      rig.clock.advance(SLACK_MILLIS);
      rig.settle();
      rig.advance(0);

      assertExpiredOnce(rig);
    }
  }

  @ParameterizedTest
  @MethodSource("places")
  void entry_metByAGet_isReportedOnce(Setup setup, Place place) {
    try (Rig rig = watching(setup)) {
      place.put(rig);
      rig.clock.advance(TTL_MILLIS);

      assertThat(rig.iterate()).isEmpty();
      assertThat(rig.get(0)).isNull();

      assertExpiredOnce(rig);
    }
  }

  @ParameterizedTest
  @MethodSource("places")
  void entry_extended_expiresOnlyAtItsNewDeadline(Setup setup, Place place) {
    try (Rig rig = watching(setup)) {
      place.put(rig);
      rig.store.touch(rig.store.peek(rig.key(0)), rig.clock.millis() + 3 * TTL_MILLIS);
      rig.advance(2 * TTL_MILLIS);
      rig.sink();
      assertThat(rig.peek(0)).isEqualTo(VALUE);

      rig.advance(TTL_MILLIS + SLACK_MILLIS);

      assertExpiredOnce(rig);
    }
  }

  @ParameterizedTest
  @MethodSource("places")
  void entry_overwritten_doesNotExpire(Setup setup, Place place) {
    try (Rig rig = watching(setup)) {
      place.put(rig);
      rig.put(0, "eternal");
      rig.sink();

      rig.advance(2 * TTL_MILLIS);

      assertThat(rig.get(0)).isEqualTo("eternal");
      assertThat(rig.events.take()).isEmpty();
    }
  }

  @EverySetup
  void entry_onFlashBeforeAnyoneWatched_isReported(Setup setup) {
    try (Rig rig = setup.rig().build()) {
      Place.FLASH.put(rig);
      rig.store.watchExpiry(true);

      rig.advance(TTL_MILLIS + SLACK_MILLIS);

      assertExpiredOnce(rig);
    }
  }

  @Test
  void entry_whoseKeyIsLocked_isReportedAfterwards() {
    try (Rig rig = watching(Setup.PLAIN)) {
      Place.FLASH.put(rig);
      LockedKey key = rig.store.lock(rig.key(0));
      rig.advance(TTL_MILLIS + SLACK_MILLIS);
      assertThat(rig.events.take()).isEmpty();
      key.close();

      rig.advance(SLACK_MILLIS);

      assertExpiredOnce(rig);
    }
  }

  @Test
  void clear_whileTheTimerIsAtWork_endsItsReports() {
    var store = new AtomicReference<Store>();
    List<Object> expired = new ArrayList<>();
    var clearing =
        new StoreListener() {
          @Override
          public void expired(Object key, Object stored) {
            expired.add(key);
            store.get().clear();
          }

          @Override
          public void evicted(Object key, Object stored, Loss cause) {}
        };
    try (Rig rig = Setup.PLAIN.rig().build()) {
      store.set(rig.newStore(HeapLimit.unbounded(), null, clearing));
      store.get().watchExpiry(true);
      Rig.put(store.get(), 1L, VALUE, rig.clock.millis() + 1);
      Rig.put(store.get(), 2L, VALUE, rig.clock.millis() + 1);
      Rig.put(store.get(), 3L, VALUE, Entry.NEVER);

      rig.advance(SLACK_MILLIS);

      assertThat(expired).hasSize(1);
    }
  }

  private static Rig watching(Setup setup) {
    Rig rig = setup.rig().build();
    rig.store.watchExpiry(true);
    return rig;
  }

  /** It has been reported by now, and nobody finds it again. */
  private static void assertExpiredOnce(Rig rig) {
    assertThat(rig.events.take()).containsExactly(new Event(rig.key(0), VALUE, Loss.EXPIRED));
    assertThat(rig.get(0)).isNull();
    rig.sink();
    rig.advance(10 * TTL_MILLIS);
    assertThat(rig.get(0)).isNull();
    assertThat(rig.events.take()).isEmpty();
    assertThat(rig.store.evictionCount()).isZero();
  }
}
