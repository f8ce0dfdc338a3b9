package io.spillway.navy;

import static io.spillway.navy.Rig.MB;
import static io.spillway.navy.Rig.blockCache;
import static io.spillway.navy.Rig.value;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.awaitility.Awaitility.await;

import io.spillway.device.MemoryDevice;
import io.spillway.device.testing.Fault;
import io.spillway.device.testing.PausePoint;
import io.spillway.navy.engine.Item;
import io.spillway.navy.engine.Loss;
import io.spillway.navy.engine.Namespace;
import io.spillway.navy.engine.RemoveCallback;
import io.spillway.navy.testing.TestKey;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

final class DriverTest {

  @Test
  void queuedCalls_onOneKey_runInOrderAcrossBothPools() {
    var config = NavyConfig.of(List.of(blockCache(8 * MB))).withWriterThreads(3);
    try (var driver = new Driver(new MemoryDevice(8 * MB), config)) {
      Namespace namespace = driver.openNamespace("main", RemoveCallback.NONE);
      List<CompletableFuture<Optional<byte[]>>> reads = new ArrayList<>();
      for (int i = 0; i < 3_000; i++) {
        TestKey key = TestKey.strong(namespace, i % 7);
        driver.insertAsync(new AwaitedParcel(key, key.item(value(i, 50), Item.NEVER)));
        reads.add(driver.lookupAsync(key, Rig::bytesOf));
      }
      for (int i = 0; i < reads.size(); i++) {
        assertThat(reads.get(i).join()).hasValue(value(i, 50));
      }
    }
  }

  @Test
  void synchronousCalls_haveActedWhenTheyReturn() {
    try (var driver = new Driver(new MemoryDevice(MB), NavyConfig.of(List.of(blockCache(MB))))) {
      TestKey key = TestKey.strong(driver.openNamespace("main", RemoveCallback.NONE), 1);
      assertThat(driver.insert(key, key.item(value(1, 9), Item.NEVER))).isNull();
      assertThat(driver.lookup(key, Rig::bytesOf)).isEqualTo(value(1, 9));
      driver.remove(key);
      assertThat(driver.couldExist(key)).isFalse();
    }
  }

  @Test
  void pairs_doNotEvictEachOther() {
    var rig = new Rig(0, 1, config -> config, blockCache(MB), PairConfig.of("other", MB));
    TestKey key = TestKey.strong(rig.driver.openNamespace("other", RemoveCallback.NONE), 1);
    rig.put(key, value(1, 100), Item.NEVER);
    for (int id = 0; id < 3_000; id++) {
      rig.put(id, 1_000);
    }
    assertThat(rig.get(key)).isEqualTo(value(1, 100));
  }

  @Test
  void pairs_thatDoNotFit_areRefusedByName() {
    var config = NavyConfig.of(List.of(blockCache(MB), PairConfig.of("extra", MB)));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new Driver(new MemoryDevice(MB), config))
        .withMessageContaining("'extra'");
  }

  @Test
  void insertAsync_beyondEitherLimit_isRefusedAndCounted() {
    var rig =
        new Rig(
            0,
            1,
            c -> c.withWaitOnOverload(false).withMaxConcurrentInserts(2).withMaxParcelBytes(1_000),
            blockCache(MB));
    assertThat(List.of(1, 2).stream().map(id -> queue(rig, id, 10))).containsOnlyNulls();
    assertThat(queue(rig, 3, 10)).isEqualTo(Loss.OVERLOADED);
    rig.scheduler.runReady();
    assertThat(queue(rig, 4, 1_000)).isNull();
    assertThat(queue(rig, 5, 10)).isEqualTo(Loss.OVERLOADED);
    assertThat(rig.lost(Loss.OVERLOADED)).isEqualTo(2);
  }

  @Test
  void awaitRoom_holdsAnInterruptedWriterUntilTheQueueDrains() throws InterruptedException {
    var rig = new Rig(0, 1, config -> config.withMaxConcurrentInserts(1), blockCache(MB));
    queue(rig, 1, 10);
    var stillInterrupted = new CompletableFuture<Boolean>();
    var writer =
        new Thread(
            () -> {
              Thread.currentThread().interrupt();
              rig.driver.awaitRoom();
              stillInterrupted.complete(Thread.interrupted());
            });
    writer.start();
    await().until(() -> writer.getState() == Thread.State.TIMED_WAITING);
    rig.scheduler.runReady();
    writer.join();
    assertThat(stillInterrupted).isCompletedWithValue(true);
  }

  @Test
  void failingDevice_isRestedThenProbedAndResumes() {
    var rig = new Rig(blockCache(MB));
    rig.device.failing(Fault.NO_SPACE, 1);
    for (int id = 0; id < 500; id++) {
      rig.put(id, 1_000);
    }
    assertThat(rig.driver.isFailing()).isTrue();
    assertThat(rig.device.injected(Fault.NO_SPACE)).isLessThan(5);

    rig.device.heal();
    rig.clock.advance(10_000);
    assertThat(rig.put(1, 1_000)).isNull();
    rig.scheduler.runAll();
    assertThat(rig.driver.isFailing()).isFalse();
  }

  @Test
  void briefOutage_withManyFailedWrites_restsTheDeviceBriefly() {
    var rig = new Rig(Rig.withBigHash(4 * MB));
    rig.device.failing(Fault.WRITE_ERROR, 1);
    for (int id = 0; id < 500; id++) {
      queue(rig, id, 100);
    }
    rig.scheduler.runReady();
    assertThat(rig.driver.isFailing()).isTrue();

    rig.device.heal();
    assertThat(rig.put(1, 100)).isEqualTo(Loss.IO_ERROR);
    rig.clock.advance(100);

    assertThat(rig.put(1, 100)).isNull();
  }

  @Test
  void await_ofAStallThatWasWaitedOut_givesUpSoon_untilAWriteEnds() {
    var rig = new Rig(Rig.withBigHash(4 * MB));
    queue(rig, 1, 100);
    try (PausePoint write = rig.device.holdNextWrite()) {
      var writer =
          CompletableFuture.runAsync(rig.scheduler::runAll, task -> new Thread(task).start());
      write.awaitArrival();

      assertThat(turnsUntilGivingUp(rig)).isGreaterThan(1000);
      assertThat(turnsUntilGivingUp(rig)).isBetween(10, 100);

      write.release();
      writer.join();
    }
    assertThat(turnsUntilGivingUp(rig)).isGreaterThan(1000);
  }

  private static int turnsUntilGivingUp(Rig rig) {
    var turns = new AtomicInteger();
    assertThat(rig.driver.await(() -> turns.incrementAndGet() < 0)).isFalse();
    return turns.get();
  }

  private static Loss queue(Rig rig, long id, int length) {
    TestKey key = rig.key(id);
    return rig.driver.insertAsync(new AwaitedParcel(key, key.item(new byte[length], Item.NEVER)));
  }
}
