package io.spillway.tiers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.spillway.device.MemoryDevice;
import io.spillway.device.testing.PausePoint;
import io.spillway.navy.Driver;
import io.spillway.navy.NavyConfig;
import io.spillway.navy.PairConfig;
import io.spillway.navy.journal.Metadata;
import io.spillway.navy.scheduler.Housekeeper;
import io.spillway.navy.testing.ManualScheduler;
import io.spillway.navy.testing.MemoryMetadata;
import io.spillway.tiers.codec.Codecs;
import io.spillway.tiers.entry.Entry;
import io.spillway.tiers.heap.HeapLimit;
import io.spillway.tiers.nvm.ItemAdmission;
import io.spillway.tiers.nvm.Persisted;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Evictions on a persistent driver that are held, or fail, at the clock, a timer or a sync. */
class InterruptedStepTest {
  private static final int QUEUE = 8;
  private static final long LATER = 1_000_000;

  private final ManualScheduler jobs = new ManualScheduler();
  private final Hook onSync = new Hook();
  private final Hook onClock = new Hook();
  private final Hook onTimer = new Hook();
  private Driver driver;
  private Tiers tiers;

  @BeforeEach
  void start() throws IOException {
    var files = new MemoryMetadata(1 << 16);
    var metadata =
        (Metadata)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {Metadata.class},
                (proxy, method, arguments) -> {
                  if (method.getName().equals("syncJournal")) {
                    onSync.fire();
                  }
                  return method.invoke(files, arguments);
                });
    NavyConfig config =
        NavyConfig.of(List.of(PairConfig.of(Rig.PAIR, 1 << 20)))
            .withWaitOnOverload(false)
            .withMaxConcurrentInserts(QUEUE);
    driver =
        Driver.recover(new MemoryDevice(2 << 20), metadata, config, jobs, new SplittableRandom(1));
    InstantSource clock =
        () -> {
          onClock.fire();
          return Instant.EPOCH;
        };
    tiers = new Tiers(driver, clock, onTimer, Long.MAX_VALUE);
  }

  @Test
  void get_whoseEvictionWouldSyncTheJournal_doesNotWait() {
    Store store = open(/* persistent= */ false, 1);
    Rig.put(store, 1L, "below", Entry.NEVER);
    Rig.put(store, 2L, "dirty", Entry.NEVER);
    jobs.runReady();
    tiers.save();

    try (var sync = new PausePoint()) {
      onSync.next.set(sync::arrive);

      assertThat(Rig.call(() -> store.get(1L).value()).join()).isEqualTo("below");
    }
  }

  @Test
  void close_whileAReaderEvicts_keepsEveryEntry() {
    Store store = open(/* persistent= */ true, 4);
    List<Long> keys = List.of(0L, 1L, 2L, 3L, 4L);
    keys.forEach(key -> Rig.put(store, key, "value", key == 0 ? Entry.NEVER : LATER));
    jobs.runReady();
    var evictor = new PausePoint();
    var read = new AtomicReference<CompletableFuture<?>>();
    onClock.next.set( // the closer is at its first entry
        () -> {
          onClock.next.set(evictor::arrive); // the reader has its victim's lock
          read.set(Rig.run(() -> store.get(0L)));
          evictor.awaitArrival();
          Runnable resume =
              () -> {
                evictor.release();
                read.get().join();
              };
          jobs.schedule(() -> jobs.schedule(resume, 0), 0); // behind all of the closer's saves
        });

    store.close();

    Store next = open(/* persistent= */ true, 4);
    assertThat(keys).allMatch(key -> next.peek(key) != null);
  }

  @Test
  void close_whileAnotherCacheFillsTheQueue_keepsEveryEntry() {
    Store other = open(/* persistent= */ false, 0);
    Store store = open(/* persistent= */ true, 4);
    Rig.put(store, 1L, "value", LATER);
    onClock.next.set( // the closer has just seen room
        () -> {
          for (long key = 0; key < QUEUE; key++) {
            Rig.put(other, key, Rig.value(key, Rig.LARGE), Entry.NEVER);
          }
        });

    store.close();

    assertThat(open(/* persistent= */ true, 4).peek(1L)).isNotNull();
  }

  @Test
  void remove_afterAnErrorFollowedAnInlineSpill_leavesNothing() {
    Store store = open(/* persistent= */ false, 0);
    Rig.put(store, 0L, "opens a region", Entry.NEVER);
    jobs.runReady();
    store.watchExpiry(true);
    store.contents().heap.add(1L, "old", LATER, /* clean= */ false); // the timer is not running
    onTimer.next.set(
        () -> {
          throw new OutOfMemoryError("injected");
        });
    assertThatThrownBy(() -> store.resize(HeapLimit.entries(0))).hasMessage("injected");

    try (LockedKey key = store.lock(1L)) {
      key.remove();
    }

    assertThat(store.get(1L)).isNull();
  }

  private Store open(boolean persistent, int heapEntries) {
    Codecs codecs = Codecs.java(getClass().getClassLoader());
    return tiers.createStore(
        new StoreConfig(
            "cache",
            HeapLimit.entries(heapEntries),
            Rig.PAIR,
            /* offHeap= */ false,
            codecs.keys(),
            codecs.values(/* byValue= */ true),
            ItemAdmission.ALL,
            persistent
                ? new Persisted(
                    driver.catalogue(), "cache", Rig.PAIR, true, getClass().getClassLoader())
                : null),
        new Events());
  }

  /** Runs an action once, when it next fires or is asked to schedule a chore. */
  private static final class Hook implements Housekeeper {
    final AtomicReference<Runnable> next = new AtomicReference<>();

    void fire() {
      Runnable action = next.getAndSet(null);
      if (action != null) {
        action.run();
      }
    }

    @Override
    public void schedule(Runnable chore, long delayMillis) {
      fire();
    }

    @Override
    public void close() {}
  }
}
