package io.spillway.navy;

import static io.spillway.navy.Rig.KB;
import static io.spillway.navy.Rig.MB;
import static org.assertj.core.api.Assertions.assertThat;

import io.spillway.device.testing.FaultyDevice.Phase;
import io.spillway.device.testing.PausePoint;
import io.spillway.navy.engine.Item;
import io.spillway.navy.engine.Loss;
import io.spillway.navy.engine.Namespace;
import io.spillway.navy.engine.RemoveCallback;
import io.spillway.navy.testing.TestKey;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntSupplier;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SlabCacheTest {
  private static final int LENGTH = 1000;

  private final Random random = new Random(1);
  private long nextId = 1_000_000;

  @Test
  void slabs_whenTheMixShifts_moveToTheNewSizes() {
    var rig = new Rig(slabs(16 * MB));

    pour(rig, 32 * MB, () -> 400 + random.nextInt(600));
    assertThat(rig.stats().large().liveBytes()).isGreaterThan(16L * MB * 85 / 100);
    long firstOfNewMix = nextId;
    pour(rig, 32 * MB, () -> 2000 + random.nextInt(4000));

    long oldBytes =
        rig.scan().stream()
            .filter(id -> id < firstOfNewMix)
            .mapToLong(id -> rig.get(id).length)
            .sum();
    assertThat(oldBytes).as("in the last slab of each old class").isLessThan(16L * MB * 6 / 100);
    assertThat(rig.stats().large().liveBytes()).isGreaterThan(16L * MB * 85 / 100);
    assertThat(rig.lost(Loss.NO_SPACE)).isZero();
  }

  @Test
  void slabs_whoseEntriesHaveAllBeenRead_stillMoveToANewSize() {
    var rig = new Rig(slabs(16 * MB));
    LongStream.range(10_000, 30_000).forEach(id -> rig.put(id, LENGTH));
    LongStream.range(10_000, 30_000).forEach(rig::get);

    LongStream.range(0, 4000).forEach(id -> rig.put(id, 2 * LENGTH));

    assertThat(rig.countHits(4000, 2 * LENGTH)).isGreaterThan(2000);
  }

  @ParameterizedTest
  @ValueSource(ints = {LENGTH, 2 * LENGTH})
  void hotEntries_ofAClosedNamespace_goBeforeAnythingLive(int length) {
    var rig = new Rig(slabs(16 * MB));
    Namespace closed = rig.driver.openNamespace("main", RemoveCallback.NONE);
    for (long id = 0; id < 12_000; id++) {
      rig.put(TestKey.strong(closed, id).used(3), Rig.value(id, LENGTH), Item.NEVER);
    }
    rig.driver.closeNamespace(closed);

    LongStream.range(0, 6000).forEach(id -> rig.put(id, length));

    assertThat(rig.countHits(6000, length)).isEqualTo(6000);
  }

  @Test
  void slab_withSlotsSetAside_stillMovesToAnotherSize() {
    var rig = new Rig(0, 1, config -> config.withOffHeapBytes(32 * MB), slabs(MB));
    rig.driver.useOffHeap(rig.namespace);
    for (long id = 0; id < 10; id++) {
      TestKey key = rig.key(id);
      assertThat(rig.driver.tryInsert(key, key.item(Rig.value(id, 10), Item.NEVER))).isTrue();
    }

    pour(rig, 400 * MB, () -> 100 * KB);

    assertThat(rig.driver.stats(NavyConfig.OFF_HEAP).large().entries())
        .as("one in each slab")
        .isEqualTo(256);
  }

  @Test
  void hotEntries_outlastAScan() {
    var rig = new Rig(slabs(MB));
    LongStream.range(0, 200).forEach(id -> rig.put(id, LENGTH));

    for (int round = 0; round < 10; round++) {
      assertThat(rig.countHits(200, LENGTH)).isEqualTo(200);
      pour(rig, MB / 2, () -> LENGTH);
    }
  }

  @Test
  void entry_hitOften_outlastsOneHitLater() {
    var rig = new Rig(slabs(MB));
    rig.put(0, LENGTH);
    rig.put(1, LENGTH);
    LongStream.range(0, 5).forEach(i -> rig.get(0));
    rig.get(1);

    pour(rig, 4 * MB, () -> LENGTH);

    assertThat(rig.scan()).contains(0L).doesNotContain(1L);
  }

  @Test
  void get_duringAnEviction_goesOn() {
    var rig = new Rig(slabs(MB));
    LongStream.range(0, 500).forEach(id -> rig.put(id, LENGTH));
    PausePoint eviction = rig.device.holdNextRead(Phase.AFTER);
    var writer =
        CompletableFuture.runAsync(() -> pour(rig, MB, () -> LENGTH), SlabCacheTest::start);
    eviction.awaitArrival();

    assertThat(rig.countHits(500, LENGTH)).isEqualTo(500);

    eviction.release();
    writer.join();
    assertThat(rig.lost(Loss.EVICTED)).isPositive();
  }

  @Test
  void get_whoseSlotIsReusedBeforeTheRead_findsTheNewValue() {
    var rig = new Rig(slabs(MB));
    rig.put(0, LENGTH);
    PausePoint read = rig.device.holdNextRead(Phase.BEFORE);
    var get = CompletableFuture.supplyAsync(() -> rig.get(0), SlabCacheTest::start);
    read.awaitArrival();

    rig.put(rig.key(0), Rig.value(7, LENGTH), Item.NEVER);
    rig.put(1, LENGTH);
    read.release();

    assertThat(get.join()).isEqualTo(Rig.value(7, LENGTH));
    assertThat(rig.lost(Loss.CORRUPT)).isZero();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 512, 4 * KB})
  void entries_onAnAlignedDevice_areReadBack(int alignment) {
    var rig = new Rig(0, alignment, config -> config, slabs(MB));
    LongStream.range(0, 50).forEach(id -> rig.put(id, 5000));

    assertThat(rig.countHits(50, 5000)).isEqualTo(50);
  }

  @Test
  void faults_leakNeitherSlotsNorIndex() {
    var rig = new Rig(slabs(MB));
    pour(rig, 2 * MB, () -> LENGTH);
    long capacity = rig.stats().large().entries();
    rig.device.failingEveryWay(0.05);
    for (int round = 0; round < 200; round++) {
      pour(rig, 50 * KB, () -> LENGTH);
      rig.clock.advance(10_000); // lets a failing device be tried again
    }
    rig.device.heal();
    rig.clock.advance(100_000);

    pour(rig, 3 * MB, () -> LENGTH);

    assertThat(rig.lost(Loss.CORRUPT)).isPositive();
    assertThat(rig.stats().large().entries()).isBetween(capacity * 98 / 100, capacity * 110 / 100);
    assertThat((long) rig.scan().size()).isGreaterThan(capacity * 98 / 100);
  }

  private static PairConfig slabs(long sizeBytes) {
    return PairConfig.of("main", sizeBytes).withSlabs();
  }

  private static void start(Runnable task) {
    new Thread(task).start();
  }

  /** Puts so many bytes of entries that nobody reads. */
  private void pour(Rig rig, long bytes, IntSupplier lengths) {
    for (long left = bytes; left > 0; ) {
      int length = lengths.getAsInt();
      rig.put(nextId++, length);
      left -= length;
    }
  }
}
