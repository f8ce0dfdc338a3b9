package io.spillway.navy;

import static io.spillway.navy.Rig.MB;
import static io.spillway.navy.Rig.value;
import static io.spillway.navy.Rig.withBigHash;
import static org.assertj.core.api.Assertions.assertThat;

import io.spillway.device.testing.Fault;
import io.spillway.device.testing.FaultyDevice.Phase;
import io.spillway.device.testing.PausePoint;
import io.spillway.navy.engine.Item;
import io.spillway.navy.engine.Loss;
import io.spillway.navy.testing.TestKey;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

final class BigHashTest {
  private final Rig rig = new Rig(withBigHash(2 * MB));

  @Test
  void hit_costsOneRead() {
    rig.put(1, 100);
    long before = rig.device.reads();
    assertThat(rig.get(1)).isEqualTo(value(1, 100));
    assertThat(rig.device.reads() - before).isEqualTo(1);
    assertThat(rig.stats().small().hits()).isEqualTo(1);
  }

  @Test
  void misses_onFullBucketsOf200ByteEntries_readUnderSevenPercentOfTheTime() {
    for (int id = 0; id < 15_000; id++) {
      rig.put(id, 174);
    }
    long before = rig.device.reads();
    for (int id = 1; id <= 10_000; id++) {
      assertThat(rig.get(-id)).isNull();
    }
    assertThat(rig.device.reads() - before).isBetween(1L, 700L);
  }

  @Test
  void memory_isUnderOneByteAnEntry() {
    for (int id = 0; id < 20_000; id++) {
      rig.put(id, 100);
    }
    assertThat(rig.stats().small().memoryBytes()).isLessThan(rig.stats().small().entries());
  }

  @Test
  void fullBucket_dropsTheExpiredAndThenTheOldest() {
    for (int id = 0; id < 4; id++) {
      rig.put(neighbour(id), new byte[900], id == 2 ? rig.clock.millis() + 1 : Item.NEVER);
    }
    rig.clock.advance(1);
    rig.put(neighbour(4), new byte[900], Item.NEVER);
    assertThat(rig.scan()).containsExactly(0L, 1L, 3L, 4L);
    rig.put(neighbour(5), new byte[900], Item.NEVER);
    assertThat(rig.scan()).containsExactly(1L, 3L, 4L, 5L);
    assertThat(rig.lost(Loss.EXPIRED)).isEqualTo(1);
    assertThat(rig.lost(Loss.EVICTED)).isEqualTo(1);
  }

  @ParameterizedTest
  @EnumSource(names = {"LOST_WRITE", "MISDIRECTED_WRITE", "WRITE_ERROR", "NO_SPACE", "READ_ERROR"})
  void remove_whenItsRewriteFails_stillRemoves(Fault fault) {
    rig.put(neighbour(0), value(0, 100), Item.NEVER);
    rig.put(neighbour(1), value(1, 100), Item.NEVER);
    rig.device.failNext(fault);
    rig.remove(neighbour(0));
    assertThat(rig.get(neighbour(0))).isNull();
    assertThat(rig.get(neighbour(1))).isNull();
    assertThat(rig.lost(Loss.CORRUPT) + rig.lost(Loss.IO_ERROR)).isPositive();
  }

  @Test
  void lookup_thatMeetsARewrite_readsAgainAndLosesNothing() {
    rig.put(neighbour(0), value(0, 100), Item.NEVER);
    PausePoint read = rig.device.holdNextRead(Phase.BEFORE);
    CompletableFuture<byte[]> reader = CompletableFuture.supplyAsync(() -> rig.get(neighbour(0)));
    read.awaitArrival();
    rig.put(neighbour(1), value(1, 100), Item.NEVER);
    read.release();
    assertThat(reader.join()).isEqualTo(value(0, 100));
  }

  @Test
  void valueThatChangesSize_leavesNoCopyInTheOtherEngine() {
    rig.put(1, 100);
    rig.put(1, 5_000);
    assertThat(rig.stats().small().entries()).isZero();
    rig.put(1, 100);
    assertThat(rig.stats().large().entries()).isZero();
    assertThat(rig.get(1)).isEqualTo(value(1, 100));
  }

  /** Keys whose hashes differ only in their low bits share a bucket. */
  private TestKey neighbour(long id) {
    return new TestKey(id, id << 1, rig.namespace);
  }
}
