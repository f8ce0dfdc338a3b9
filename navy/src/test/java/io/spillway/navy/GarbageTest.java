package io.spillway.navy;

import static io.spillway.navy.Rig.MB;
import static org.assertj.core.api.Assertions.assertThat;

import io.spillway.navy.blockcache.Eviction;
import io.spillway.navy.engine.Item;
import io.spillway.navy.engine.Loss;
import io.spillway.navy.engine.Namespace;
import io.spillway.navy.engine.RemoveCallback;
import io.spillway.navy.testing.TestKey;
import java.util.Arrays;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What is dead but still indexed makes room before anything live, in every large engine. */
class GarbageTest {
  private static final int LENGTH = 1000;
  private static final int KEPT = 2000;

  static Stream<PairConfig> pairs() {
    PairConfig pair = PairConfig.of("main", 16 * MB);
    return Stream.concat(
        Arrays.stream(Eviction.Kind.values()).map(kind -> pair.withEviction(Eviction.of(kind))),
        Stream.of(pair.withSlabs()));
  }

  @ParameterizedTest
  @MethodSource("pairs")
  void closedNamespaces_doNotPushOutLiveItems(PairConfig pair) {
    var rig = new Rig(pair);
    LongStream.range(0, KEPT).forEach(id -> rig.put(id, LENGTH));

    for (int round = 0; round < 40; round++) {
      Namespace other = rig.driver.openNamespace("main", RemoveCallback.NONE);
      for (int id = 0; id < KEPT; id++) {
        rig.put(TestKey.strong(other, id), new byte[LENGTH], Item.NEVER);
      }
      rig.driver.closeNamespace(other);
    }

    assertThat(rig.countHits(KEPT, LENGTH)).isEqualTo(KEPT);
    assertThat(rig.lost(Loss.EVICTED)).isZero();
  }

  @ParameterizedTest
  @MethodSource("pairs")
  void massExpiry_inAFullCache_endsEvictionAtOnce(PairConfig pair) {
    var rig = new Rig(pair);
    for (long id = 0; id < 10 * KEPT; id++) {
      rig.put(
          rig.key(KEPT + id),
          new byte[LENGTH],
          id % 4 == 0 ? Item.NEVER : rig.clock.millis() + 5000);
    }
    long evicted = rig.lost(Loss.EVICTED);
    assertThat(evicted).isPositive();

    rig.clock.advance(5000);
    LongStream.range(0, KEPT).forEach(id -> rig.put(id, LENGTH));

    assertThat(rig.lost(Loss.EVICTED)).isEqualTo(evicted);
  }

  @ParameterizedTest
  @MethodSource("pairs")
  void expiredItems_doNotPushOutLiveOnes_evenOfALongerLifeAmongThem(PairConfig pair) {
    var rig = new Rig(pair);

    for (long id = 0; id < 30 * KEPT; id++) {
      long now = rig.clock.millis();
      rig.put(rig.key(KEPT + id), new byte[LENGTH], now + 1000);
      if (id % 10 == 0 && id / 10 < KEPT) {
        rig.put(rig.key(id / 10), Rig.value(id / 10, LENGTH), now + 3_600_000);
      }
      rig.clock.advance(1);
    }

    assertThat(rig.countHits(KEPT, LENGTH)).isEqualTo(KEPT);
    assertThat(rig.lost(Loss.EVICTED)).isZero();
  }
}
