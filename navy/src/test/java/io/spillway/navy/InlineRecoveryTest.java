package io.spillway.navy;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillway.device.MemoryDevice;
import io.spillway.navy.engine.Item;
import io.spillway.navy.engine.Namespace;
import io.spillway.navy.testing.ManualScheduler;
import io.spillway.navy.testing.MemoryMetadata;
import io.spillway.navy.testing.TestKey;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A kill after inserts that their callers made, whose records reach the journal in batches. */
class InlineRecoveryTest {
  private static final int ENTRIES = 100;

  private final MemoryDevice device = new MemoryDevice(2 * Rig.MB);
  private MemoryMetadata metadata = new MemoryMetadata(64 * Rig.KB);
  private ManualScheduler scheduler;
  private Driver driver;
  private Namespace namespace;

  @BeforeEach
  void insert() throws IOException {
    start();
    driver.insertAsync(new AwaitedParcel(key(0), item(0))); // opens a region
    scheduler.runReady();
    for (long id = 1; id < ENTRIES; id++) {
      assertThat(driver.tryInsert(key(id), item(id))).isTrue();
    }
  }

  @Test
  void kill_afterTheTimersHaveRun_losesNothing() throws IOException {
    scheduler.runAll();

    killAndStart();

    assertThat(device.stats().reads()).as("reads during recovery").isZero();
    assertThat(found()).hasSize(ENTRIES);
  }

  @Test
  void kill_afterARemoveOfAnInsertThatWasHeldBack_leavesItRemoved() throws IOException {
    assertThat(CompletableFuture.supplyAsync(() -> driver.tryRemove(key(ENTRIES - 1))).join())
        .isTrue();
    scheduler.runAll();

    killAndStart();

    assertThat(found()).hasSize(ENTRIES - 1).doesNotContain(ENTRIES - 1L);
  }

  @Test
  void kill_afterAWriteOfTheJournalsHeaderWasLost_undoesNoRemove() throws IOException {
    scheduler.runAll();
    ByteBuffer journal = metadata.journal();
    byte[] header = new byte[4 * Rig.KB];
    journal.get(0, header);
    driver.tryRemove(key(1));
    journal.put(0, header);
    driver.tryRemove(key(2));

    killAndStart();

    assertThat(found()).hasSize(ENTRIES - 2).doesNotContain(1L, 2L);
  }

  private void killAndStart() throws IOException {
    metadata = metadata.survivor();
    start();
  }

  private void start() throws IOException {
    scheduler = new ManualScheduler();
    NavyConfig config = NavyConfig.of(List.of(PairConfig.of("main", Rig.MB)));
    driver = Driver.recover(device, metadata, config, scheduler, new SplittableRandom(1));
    namespace = driver.catalogue().claim("cache", "main", "").namespace();
  }

  private List<Long> found() {
    return LongStream.range(0, ENTRIES)
        .filter(id -> driver.lookup(key(id), Rig::bytesOf) != null)
        .boxed()
        .toList();
  }

  private TestKey key(long id) {
    return TestKey.strong(namespace, id);
  }

  private Item item(long id) {
    return key(id).item(Rig.value(id, 16), Item.NEVER);
  }
}
