package io.spillway.navy;

import static io.spillway.navy.Rig.KB;
import static io.spillway.navy.Rig.MB;
import static io.spillway.navy.Rig.blockCache;
import static io.spillway.navy.Rig.value;
import static org.assertj.core.api.Assertions.assertThat;

import io.spillway.device.DeviceStats;
import io.spillway.device.FileDevice;
import io.spillway.device.testing.Fault;
import io.spillway.device.testing.PausePoint;
import io.spillway.navy.engine.Item;
import io.spillway.navy.engine.Loss;
import io.spillway.navy.engine.Namespace;
import io.spillway.navy.engine.RemoveCallback;
import io.spillway.navy.testing.TestKey;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

final class BlockCacheTest {

  @Test
  void tryInsert_whereTheWindowReachesPastItsRegion_staysInside() {
    var rig = new Rig(Rig.blockCache(Rig.MB).withRegionBytes(36 * Rig.KB)); // 4.5 windows

    int inline = 0;
    for (long id = 0; id < 3000; id++) {
      TestKey key = rig.key(id);
      if (rig.driver.tryInsert(key, key.item(Rig.value(id, 100), Item.NEVER))) {
        inline++;
      } else {
        rig.put(id, 100);
      }
    }

    assertThat(inline).isGreaterThan(2900);
    assertThat(rig.countHits(3000, 100)).isEqualTo(3000);
    assertThat(rig.stats().large().bytesWritten()).isLessThanOrEqualTo(12L * 36 * Rig.KB);
  }

  @Test
  void tryInsert_ofAKeyThatHasAnItem_changesNothing() {
    var rig = new Rig(Rig.blockCache(Rig.MB));
    rig.put(1, 100);

    assertThat(rig.driver.tryInsert(rig.key(1), rig.key(1).item(new byte[7], Item.NEVER)))
        .isFalse();

    assertThat(rig.countHits(2, 100)).isOne();
  }

  @Test
  void lookup_ofEntriesJustShortOfABlock_readsOneBlockEach() {
    var rig = new Rig(0, 4 * Rig.KB, config -> config, Rig.blockCache(2 * Rig.MB));
    for (long id = 0; id < 1000; id++) { // twice what fits, so that reclaims step over the padding
      rig.put(id, 4000);
    }
    DeviceStats before = rig.device.stats();

    assertThat(rig.countHits(1000, 4000)).isGreaterThan(400);

    DeviceStats after = rig.device.stats();
    assertThat(after.bytesRead() - before.bytesRead())
        .isPositive()
        .isEqualTo((after.reads() - before.reads()) * 4 * Rig.KB);
    assertThat(rig.lost(Loss.CORRUPT)).isZero();
  }

  @Test
  void lookup_costsOneReadForAHitAndNoneForAMiss() {
    var rig = new Rig(blockCache(8 * MB));
    fill(rig, 0, 1_000, 2_000);
    long before = rig.device.reads();
    assertThat(rig.get(0)).isEqualTo(value(0, 2_000));
    assertThat(rig.get(-1)).isNull();
    rig.remove(rig.key(1));
    assertThat(rig.device.reads() - before).isEqualTo(1);
  }

  @Test
  void insert_sixteenMegabytes_fitsTheDefaultSize() {
    var rig = new Rig(blockCache(1024 * MB));
    assertThat(rig.put(1, 16 * MB)).isNull();
    assertThat(rig.countHits(2, 16 * MB)).isEqualTo(1);
  }

  @Test
  void insert_tooLarge_isCountedAndKillsTheOldItem() {
    var rig = new Rig(blockCache(MB));
    rig.put(1, 100);
    assertThat(rig.put(1, MB)).isEqualTo(Loss.TOO_LARGE);
    assertThat(rig.get(1)).isNull();
    assertThat(rig.lost(Loss.TOO_LARGE)).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(longs = {32L * MB, 2L << 40})
  void anySize_storesAndReadsBack(long sizeBytes, @TempDir Path directory) throws IOException {
    var device = FileDevice.temporary(directory, sizeBytes, false);
    try (var driver = new Driver(device, NavyConfig.of(List.of(blockCache(sizeBytes))))) {
      Namespace namespace = driver.openNamespace("main", RemoveCallback.NONE);
      for (int id = 0; id < 3_000; id++) {
        TestKey key = TestKey.strong(namespace, id);
        driver.insertAsync(new AwaitedParcel(key, key.item(value(id, 1_000), Item.NEVER)));
      }
      driver.flush();
      for (int id = 0; id < 3_000; id++) {
        assertThat(driver.lookup(TestKey.strong(namespace, id), Rig::bytesOf))
            .isEqualTo(value(id, 1_000));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {100, 64 * KB})
  void overfilled_holdsEightyFivePercent(int length) {
    var rig = new Rig(PairConfig.of("main", 32 * MB));
    fill(rig, 0, 48 * MB / (length + 30), length);
    assertThat(rig.stats().large().entries() * (length + 30)).isGreaterThan(32L * MB * 85 / 100);
  }

  @Test
  void index_takesAtMostTwelveBytesAnEntry_asItGrows() {
    var rig = new Rig(blockCache(32 * MB));
    assertThat(rig.stats().large().memoryBytes()).isZero();
    for (int entries = 20_000; entries <= 200_000; entries += 20_000) {
      fill(rig, entries - 20_000, entries, 10);
      assertThat(rig.stats().large().memoryBytes()).isBetween(9L * entries, 12L * entries);
    }
  }

  @Test
  void index_atItsMemoryLimit_evictsTheOldest() {
    var rig = new Rig(0, 1, config -> config.withIndexMemoryBytes(200 * KB), blockCache(8 * MB));
    fill(rig, 0, 60_000, 10);
    assertThat(rig.stats().large().memoryBytes()).isLessThan(210 * KB);
    assertThat(rig.lost(Loss.EVICTED)).isGreaterThan(30_000);
    assertThat(rig.get(59_999)).isNotNull();
  }

  @Test
  void eviction_reportsEachItemOnce() {
    var rig = new Rig(blockCache(MB));
    List<Long> evicted = new ArrayList<>();
    rig.callback = departure -> departure.commit() && evicted.add(TestKey.idOf(departure.item()));
    fill(rig, 0, 3_000, 1_000);
    assertThat(evicted)
        .doesNotHaveDuplicates()
        .hasSize((int) (3_000 - rig.countHits(3_000, 1_000)));
    assertThat(rig.lost(Loss.EVICTED)).isEqualTo(evicted.size());
  }

  @Test
  void eviction_declinedByTheOwner_keepsTheItem() {
    var rig = new Rig(blockCache(MB));
    rig.callback = departure -> TestKey.idOf(departure.item()) != 0 && departure.commit();
    fill(rig, 0, 5_000, 1_000);
    assertThat(rig.get(0)).isEqualTo(value(0, 1_000));
  }

  @Test
  void eviction_alwaysDeclined_isForcedInTheEnd() {
    var rig = new Rig(blockCache(MB));
    rig.callback = departure -> false;
    fill(rig, 0, 1_500, 1_000);
    assertThat(rig.get(1_499)).isNotNull();
  }

  @Test
  void endlessOverwrites_doNotPushOutLiveItems() {
    var rig = new Rig(blockCache(4 * MB));
    fill(rig, 0, 1_900, 1_000);
    for (int i = 0; i < 20_000; i++) {
      rig.put(i * 7L % 1_000, 1_000);
    }
    assertThat(rig.countHits(1_900, 1_000)).isEqualTo(1_900);
  }

  @Test
  void reclaim_neverRewritesAnExpiredItem() {
    var rig = new Rig(blockCache(MB));
    for (int id = 1; id <= 400; id++) {
      rig.put(rig.key(id), new byte[100], rig.clock.millis() + 1);
      rig.put(0, 1_000);
    }
    rig.clock.advance(1);
    fill(rig, 1_000, 2_500, 1_000);
    assertThat(rig.lost(Loss.EXPIRED)).isEqualTo(400);
  }

  @Test
  void constantHash_losesItemsButStaysRight() {
    var rig = new Rig(blockCache(MB));
    for (int id = 0; id < 100; id++) {
      rig.put(TestKey.weak(rig.namespace, id, 0), value(id, 10), Item.NEVER);
    }
    assertThat(rig.lost(Loss.HASH_COLLISION)).isEqualTo(36);
    for (int id = 0; id < 64; id++) {
      assertThat(rig.get(TestKey.weak(rig.namespace, id, 0))).isEqualTo(value(id, 10));
    }
  }

  @Test
  void lookup_afterLostWritesOverTheSameKeys_missesRatherThanReadsTheOldLife() {
    var rig = new Rig(blockCache(MB));
    for (int i = 0; i < 2_000; i++) {
      rig.put(rig.key(0), value(1, 1_000), Item.NEVER);
    }
    rig.device.failing(Fault.LOST_WRITE, 1);
    for (int i = 0; i < 200; i++) {
      rig.put(rig.key(0), value(2, 1_000), Item.NEVER);
    }
    fill(rig, 1, 100, 1_000);
    assertThat(rig.get(0)).isNull();
    assertThat(rig.lost(Loss.CORRUPT)).isPositive();
  }

  @Test
  void compaction_pastADamagedHeader_losesThatEntryAlone() throws IOException {
    var rig = new Rig(blockCache(MB));
    fill(rig, 0, 10, 1_000);
    for (int i = 0; i < 54; i++) {
      rig.put(-1, 1_000);
    }
    rig.device.corrupt(14);
    fill(rig, 100, 950, 1_000); // compacts the first region, before any other
    assertThat(rig.lost(Loss.CORRUPT)).isEqualTo(1);
    assertThat(rig.countHits(10, 1_000)).isEqualTo(9);
  }

  @Test
  void lookup_whileItsRegionIsReused_followsTheItem() {
    var rig = new Rig(blockCache(MB));
    rig.callback = departure -> TestKey.idOf(departure.item()) != 0 && departure.commit();
    fill(rig, 0, 200, 1_000);
    PausePoint read = rig.device.holdNextRead();
    CompletableFuture<byte[]> reader = CompletableFuture.supplyAsync(() -> rig.get(0));
    read.awaitArrival();
    fill(rig, 200, 3_000, 1_000);
    read.release();
    assertThat(reader.join()).isEqualTo(value(0, 1_000));
    assertThat(rig.lost(Loss.CORRUPT)).isZero();
  }

  @Test
  void timer_flushesAPartialChunk() {
    var rig = new Rig(blockCache(8 * MB));
    rig.put(1, 100);
    assertThat(rig.device.writes()).isZero();
    rig.scheduler.runAll();
    assertThat(rig.device.writes()).isEqualTo(1);
  }

  private static void fill(Rig rig, long from, long to, int length) {
    for (long id = from; id < to; id++) {
      assertThat(rig.put(id, length)).isNull();
    }
  }
}
