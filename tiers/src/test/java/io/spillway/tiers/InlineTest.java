package io.spillway.tiers;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillway.device.testing.PausePoint;
import io.spillway.navy.admission.Admission;
import io.spillway.navy.engine.Loss;
import io.spillway.tiers.entry.Entry;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Writes that the caller makes itself, and puts that go past the heap. */
class InlineTest {
  private static final int BULK = 6000;

  @ParameterizedTest
  @EnumSource(names = {"BLOCK_CACHE", "OFF_HEAP", "CHAIN"})
  void spill_ofASmallEntry_needsNoJob(Layout layout) {
    try (Rig rig = primed(new Setup(layout, Keys.LONG).rig())) {
      rig.put(1, value(1));

      rig.emptyHeap();

      assertThat(rig.jobs.runOne()).isFalse();
      assertThat(rig.isOnHeap(1)).isFalse();
      assertThat(rig.peek(1)).isEqualTo(value(1));
    }
  }

  @Test
  void spill_behindAQueuedRemove_isNotUndoneByIt() {
    try (Rig rig = primed(Setup.PLAIN.rig())) {
      rig.put(1, Rig.value(1, Rig.LARGE));
      rig.emptyHeap();
      rig.put(1, value(2));
      rig.emptyHeap();

      rig.settle();

      assertThat(rig.peek(1)).isEqualTo(value(2));
    }
  }

  @Test
  void spill_ofAValueThatNeedsASerializer_isQueued() {
    try (Rig rig = primed(Setup.PLAIN.rig())) {
      rig.put(1, new Pausing());

      rig.emptyHeap();

      assertThat(rig.jobs.runOne()).isTrue();
    }
  }

  @Test
  void spill_underAnAdmissionPolicy_isJudgedByIt() {
    Rig.Builder builder = Setup.PLAIN.rig().navy(n -> n.withAdmission(new Admission(0.5, 0)));
    try (Rig rig = primed(builder)) {
      load(rig, 1, 1000);

      assertThat(rig.losses(Loss.NOT_ADMITTED)).isBetween(400L, 600L);
    }
  }

  @Test
  void put_whileTheDeviceHangs_neverWaitsForIt() {
    try (Rig rig = primed(Setup.PLAIN.rig())) {
      PausePoint write = rig.device.holdNextWrite();
      IntStream.range(1, 1000).forEach(id -> rig.put(id, value(id))); // more than a window holds
      CompletableFuture<?> writer = Rig.run(rig.jobs::runReady);
      write.awaitArrival();

      Rig.run(() -> IntStream.range(1000, 2000).forEach(id -> rig.put(id, value(id)))).join();

      write.release();
      writer.join();
      rig.settle();
      assertThat(IntStream.range(1, 2000)).allMatch(id -> value(id).equals(rig.peek(id)));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"BLOCK_CACHE", "OFF_HEAP"})
  void bulkLoad_goesPastTheHeap_andLosesNothing(Layout layout) {
    try (Rig rig = primed(new Setup(layout, Keys.LONG).rig().byValue().heap(64))) {
      load(rig, 1, BULK);

      assertThat(IntStream.range(BULK - 64, BULK).filter(rig::isOnHeap)).hasSizeLessThan(16);
      assertThat(IntStream.range(1, BULK)).allMatch(id -> value(id).equals(rig.peek(id)));
      assertThat(rig.iterate()).hasSize(BULK).doesNotHaveDuplicates();
    }
  }

  @Test
  void bulkLoad_byReference_keepsEachValueOnTheHeapForAWhile() {
    try (Rig rig = primed(Setup.PLAIN.rig().heap(64))) {
      load(rig, 1, BULK);

      assertThat(IntStream.range(BULK - 64, BULK)).allMatch(rig::isOnHeap);
    }
  }

  @Test
  void put_ofAKeyThatWentPastTheHeap_replacesItOnTheHeap() {
    try (Rig rig = primed(Setup.PLAIN.rig().byValue())) {
      BulkLoad.feign(rig.store);
      load(rig, 1, 100);

      for (int id = 1; id < 100; id++) {
        rig.put(id, "new");
        assertThat(rig.isOnHeap(id)).isTrue();
      }

      rig.sink();
      assertThat(IntStream.range(1, 100)).allMatch(id -> "new".equals(rig.peek(id)));
    }
  }

  @Test
  void expiry_ofEntriesThatWentPastTheHeap_isReported() {
    try (Rig rig = primed(Setup.PLAIN.rig().byValue())) {
      rig.store.watchExpiry(true);
      BulkLoad.feign(rig.store);
      IntStream.range(1, 50).forEach(id -> rig.put(id, value(id), rig.clock.millis() + 10));

      rig.advance(1000);

      assertThat(rig.events.take()).hasSize(49).allMatch(event -> event.cause() == Loss.EXPIRED);
    }
  }

  /** Its first entry has opened a region, which takes a job. */
  private static Rig primed(Rig.Builder builder) {
    Rig rig = builder.inline().build();
    rig.put(0, value(0), Entry.NEVER);
    rig.emptyHeap();
    rig.jobs.runReady();
    return rig;
  }

  private static void load(Rig rig, int from, int to) {
    for (int id = from; id < to; id++) {
      rig.put(id, value(id));
      rig.jobs.runReady();
    }
  }

  private static String value(int id) {
    return Rig.value(id, Rig.SMALL);
  }
}
