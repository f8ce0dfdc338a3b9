package io.spillway.navy;

import static io.spillway.navy.Rig.MB;
import static org.assertj.core.api.Assertions.assertThat;

import io.spillway.navy.blockcache.Eviction;
import io.spillway.navy.blockcache.Eviction.Kind;
import io.spillway.navy.engine.EngineStats;
import io.spillway.navy.engine.Item;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What tells the policies apart, on a pair that holds about 3,700 items of 1,000 bytes. */
final class EvictionPolicyTest {
  private static final int HOT = 200;

  @Test
  void fifo_evictsWhatIsHotLikeAnythingElse() {
    assertThat(hotSurvivors(Eviction.of(Kind.FIFO))).isZero();
  }

  @ParameterizedTest
  @EnumSource(names = {"LRU", "SEGMENTED_FIFO", "SLRU", "GDSF"})
  void others_keepWhatIsHotThroughAScan(Kind kind) {
    assertThat(hotSurvivors(Eviction.of(kind))).isEqualTo(HOT);
  }

  @Test
  void reinsertionByHits_needsThatManyOnEachLap() {
    Rig rig = rig(new Eviction(Kind.FIFO, 8, 2, 0));
    fill(rig, 0, 2);
    rig.get(0);
    rig.get(1);
    rig.get(1);
    fill(rig, 2, 5_000);
    assertThat(rig.scan()).contains(1L).doesNotContain(0L);
    rig.get(1);
    for (int id = 5_000; id < 10_000; id++) { // enough survivors to fill a region of theirs
      rig.put(id, 1_000);
      rig.driver.credit(rig.key(id).used(id % 10 == 0 ? 2 : 0));
    }
    fill(rig, 10_000, 15_000);
    assertThat(rig.get(1)).isNull();
  }

  @Test
  void reinsertionByPercent_keepsThatShare() {
    Rig rig = rig(new Eviction(Kind.FIFO, 8, 0, 30));
    fill(rig, 0, 5_000);
    assertThat(rig.scan().stream().filter(id -> id < 1_000).count()).isBetween(250L, 350L);
  }

  @ParameterizedTest
  @EnumSource(names = {"SEGMENTED_FIFO", "SLRU", "GDSF"})
  void hitsInAHigherTier_countToo(Kind kind) {
    Rig rig = rig(Eviction.of(kind));
    fill(rig, 0, 8_000);
    long used = kind == Kind.SLRU ? 7_600 : 6_000; // well below the head of the queue
    rig.driver.credit(rig.key(used).used(3));
    for (long id = 8_000; id < 12_000 && rig.driver.couldExist(rig.key(used + 1)); id++) {
      rig.put(id, 1_000);
    }
    assertThat(rig.get(used + 1)).isNull();
    assertThat(rig.get(used)).isNotNull();
  }

  @ParameterizedTest
  @EnumSource(names = {"SLRU", "GDSF"})
  void ripq_increasesWithoutWriting(Kind kind) {
    Rig rig = rig(Eviction.of(kind));
    fill(rig, 0, 3_000);
    rig.scheduler.runAll();
    long writes = rig.device.writes();
    assertThat(rig.countHits(3_000, 1_000)).isEqualTo(3_000);
    rig.scheduler.runAll();
    assertThat(rig.device.writes()).isEqualTo(writes);
  }

  @ParameterizedTest
  @EnumSource(names = {"SLRU", "GDSF"})
  void ripq_whenEverythingIsHit_stillBoundsItsWrites(Kind kind) {
    Rig rig = rig(Eviction.of(kind));
    var random = new SplittableRandom(1);
    for (int i = 0; i < 20_000; i++) {
      long id = random.nextInt(5_000);
      if (rig.get(id) == null) {
        rig.put(id, 4_000);
      }
    }
    EngineStats stats = rig.stats().large();
    assertThat((double) stats.bytesWritten() / stats.bytesInserted()).isBetween(1.05, 1.27);
  }

  @Test
  void gdsf_evictsLargeItemsBeforeSmallOnes() {
    Rig rig = rig(Eviction.of(Kind.GDSF));
    for (int id = 0; id < 4_000; id++) {
      rig.put(id, id % 2 == 0 ? 1_000 : 4_000);
    }
    long small = rig.scan().stream().filter(id -> id % 2 == 0).count();
    assertThat(small).isGreaterThan(2 * (rig.scan().size() - small));
  }

  @Test
  void defaults_takeAtMostSixteenBytesAnEntry() {
    Rig rig = new Rig(PairConfig.of("main", 8 * MB));
    for (int id = 0; id < 300_000; id++) {
      rig.put(rig.key(id), new byte[10], Item.NEVER);
    }
    EngineStats stats = rig.stats().large();
    assertThat(stats.memoryBytes()).isBetween(11 * stats.entries(), 16 * stats.entries());
  }

  private static long hotSurvivors(Eviction eviction) {
    Rig rig = rig(eviction);
    fill(rig, 0, HOT);
    for (long round = 1; round <= 20; round++) {
      fill(rig, round * 1_000, (round + 1) * 1_000);
      LongStream.range(0, HOT).forEach(rig::get);
    }
    return rig.countHits(HOT, 1_000);
  }

  private static Rig rig(Eviction eviction) {
    return new Rig(PairConfig.of("main", 4 * MB).withEviction(eviction));
  }

  private static void fill(Rig rig, long from, long to) {
    LongStream.range(from, to).forEach(id -> rig.put(id, 1_000));
  }
}
