package io.spillway.navy;

import static io.spillway.navy.Rig.MB;
import static io.spillway.navy.Rig.value;
import static io.spillway.navy.Rig.withBigHash;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.spillway.device.testing.Fault;
import io.spillway.device.testing.FaultyDevice.Phase;
import io.spillway.device.testing.PausePoint;
import io.spillway.navy.engine.Item;
import io.spillway.navy.engine.Loss;
import io.spillway.navy.testing.TestKey;
import java.util.ArrayList;
import java.util.List;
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
  void queuedChanges_toOneBucket_shareOneWrite() {
    List<AwaitedParcel> parcels = queue(10, 100);
    assertThat(parcels).extracting(AwaitedParcel::await).containsOnlyNulls();
    assertThat(rig.device.writes()).isEqualTo(1);
    assertThat(rig.scan()).hasSize(10);
  }

  @Test
  void queuedChanges_thatOverflowTheirBucket_sayWhichWereNotStored() {
    assertThat(queue(6, 900))
        .extracting(AwaitedParcel::await)
        .containsExactly(null, null, null, null, Loss.EVICTED, Loss.EVICTED);
    assertThat(rig.scan()).containsExactly(0L, 1L, 2L, 3L);
  }

  @Test
  void lookup_ofAnItemWhoseEvictionWasReported_missesBeforeTheBucketIsWritten() {
    queue(4, 900);
    PausePoint write = rig.device.holdNextWrite(Phase.BEFORE);
    var writer =
        CompletableFuture.runAsync(
            () -> rig.put(neighbour(4), new byte[900], Item.NEVER),
            task -> new Thread(task).start());
    write.awaitArrival();
    assertThat(rig.lost(Loss.EVICTED)).isEqualTo(1);
    var found = new CompletableFuture<byte[]>();
    var reader = new Thread(() -> found.complete(rig.get(neighbour(0))));
    reader.start();
    await().until(() -> found.isDone() || reader.getState() == Thread.State.WAITING);
    write.release();
    writer.join();
    assertThat(found.join()).isNull();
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

  private List<AwaitedParcel> queue(int count, int length) {
    List<AwaitedParcel> parcels = new ArrayList<>();
    for (int id = 0; id < count; id++) {
      parcels.add(
          new AwaitedParcel(neighbour(id), neighbour(id).item(new byte[length], Item.NEVER)));
    }
    parcels.forEach(rig.driver::insertAsync);
    rig.scheduler.runReady();
    return parcels;
  }

  /** Keys whose hashes differ only in their low bits share a bucket. */
  private TestKey neighbour(long id) {
    return new TestKey(id, id << 1, rig.namespace);
  }
}
