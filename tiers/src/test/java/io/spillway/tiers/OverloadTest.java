package io.spillway.tiers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.spillway.device.testing.Fault;
import io.spillway.device.testing.PausePoint;
import io.spillway.navy.engine.Loss;
import io.spillway.tiers.Events.Event;
import io.spillway.tiers.Pausing.Step;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A full write queue, and the other reasons why a spill does not happen. */
class OverloadTest {
  private static final String OLD = Rig.value(1, Rig.SMALL);
  private static final String NEW = Rig.value(2, Rig.SMALL);

  @EverySetup
  void put_whenDropping_countsEachRefusal(Setup setup) {
    try (Rig rig = setup.rig().heap(0).navy(n -> n.withMaxConcurrentInserts(4)).build()) {
      IntStream.range(0, 10).forEach(id -> rig.put(id, OLD));
      rig.settle();

      assertThat(rig.iterate()).hasSize(4);
      assertThat(rig.events.take()).hasSize(6).allMatch(e -> e.cause() == Loss.OVERLOADED);
      assertThat(rig.losses(Loss.OVERLOADED)).isEqualTo(6);
    }
  }

  @Test
  void put_whenWaiting_isHeldBackAndLosesNothing() {
    try (Rig rig = waiting(Setup.PLAIN)) {
      CompletableFuture<?> writer =
          runUntilHeldBack(() -> IntStream.range(0, 50).forEach(id -> rig.put(id, OLD)));
      assertThat(rig.get(0)).as("a reader does not wait").isEqualTo(OLD);
      assertThat(rig.store.stats().flash().entries()).isEqualTo(4);

      drainUntilDone(rig, writer);
      assertThat(rig.iterate()).hasSize(50);
    }
  }

  @Test
  void touch_ofEntriesBelowTheHeap_neitherWaitsNorGrowsTheQueueWithoutBound() {
    try (Rig rig = waiting(Setup.PLAIN)) {
      long now = rig.clock.millis();
      rig.put(0, OLD, now + 1);

      for (int i = 2; i <= 50; i++) {
        rig.store.touch(rig.store.get(rig.key(0)), now + i);
      }

      int queued = 0;
      while (rig.jobs.runOne()) {
        queued++;
      }
      assertThat(queued).isBetween(2, 10);
      assertThat(rig.store.get(rig.key(0)).deadline()).isBetween(now + 2, now + 10);
    }
  }

  @Test
  void expiry_ofManyEntries_doesNotGrowTheQueueWithoutBound() {
    try (Rig rig = waiting(new Setup(Layout.BIG_HASH, Keys.LONG))) {
      rig.store.watchExpiry(true);
      for (int id = 0; id < 50; id++) {
        rig.put(id, OLD, rig.clock.millis() + 1);
        rig.jobs.runReady();
      }

      drainUntilDone(rig, runUntilHeldBack(() -> rig.advance(1000)));

      assertThat(rig.events.take()).hasSize(50);
    }
  }

  @EverySetup
  void refusedSpill_uncoversNoOldValue(Setup setup) {
    try (Rig rig = setup.rig().navy(n -> n.withMaxConcurrentInserts(32)).build()) {
      rig.put(0, OLD);
      rig.sink();
      IntStream.range(100, 140).forEach(id -> rig.put(id, OLD));

      rig.put(0, NEW);
      rig.emptyHeap();

      assertThat(rig.get(0)).isNull();
      rig.settle();
      assertThat(rig.get(0)).isNull();
    }
  }

  @EverySetup
  void refusedSpill_ofAnExtendedEntry_takesItsCopyAlong(Setup setup) {
    try (Rig rig = setup.rig().heap(100).navy(n -> n.withMaxConcurrentInserts(32)).build()) {
      rig.put(0, OLD, rig.clock.millis() + 1000);
      rig.sink();
      IntStream.range(100, 140).forEach(id -> rig.put(id, OLD));
      rig.store.touch(rig.store.get(rig.key(0)), rig.clock.millis() + 2000);

      rig.emptyHeap();

      assertThat(rig.events.take()).containsOnlyOnce(new Event(rig.key(0), OLD, Loss.OVERLOADED));
      assertThat(rig.get(0)).isNull();
    }
  }

  @ParameterizedTest
  @MethodSource("io.spillway.tiers.Setup#onFlash")
  void failedSpill_uncoversNoOldValue(Setup setup) {
    try (Rig rig = setup.rig().build()) {
      IntStream.range(0, 3).forEach(id -> rig.put(id, OLD));
      rig.sink();

      rig.put(0, new Object());
      rig.put(1, Rig.value(2, 1 << 20));
      rig.sink();
      rig.device.failing(Fault.LOST_WRITE, 1);
      rig.put(2, NEW);
      rig.sink();

      assertThat(IntStream.range(0, 3).mapToObj(rig::get)).containsOnlyNulls();
      assertThat(rig.events.take())
          .extracting(Event::cause)
          .containsExactlyInAnyOrder(Loss.NOT_SERIALIZABLE, Loss.TOO_LARGE);
    }
  }

  @Test
  void clear_withSpillsQueued_neitherWritesNorReportsThem() {
    var value = new Pausing();
    try (Rig rig = Setup.PLAIN.rig().heap(0).build();
        PausePoint write = value.holdNext(Step.WRITE)) {
      write.release();
      rig.put(0, value);
      rig.put(1, new Object());

      rig.store.clear();
      rig.settle();

      assertThat(write.hasArrived()).isFalse();
      assertThat(rig.events.take()).isEmpty();
    }
  }

  private static Rig waiting(Setup setup) {
    return setup
        .rig()
        .heap(0)
        .navy(n -> n.withMaxConcurrentInserts(4).withWaitOnOverload(true))
        .build();
  }

  private static CompletableFuture<?> runUntilHeldBack(Runnable task) {
    var started = new CompletableFuture<Thread>();
    CompletableFuture<?> done =
        Rig.run(
            () -> {
              started.complete(Thread.currentThread());
              task.run();
            });
    await()
        .pollInterval(Duration.ofMillis(1))
        .until(() -> done.isDone() || started.join().getState() == Thread.State.TIMED_WAITING);
    assertThat(done).as("a task that is held back").isNotDone();
    return done;
  }

  private static void drainUntilDone(Rig rig, CompletableFuture<?> task) {
    while (!task.isDone()) {
      rig.jobs.runReady();
      Thread.onSpinWait();
    }
    task.join();
    rig.settle();
  }
}
