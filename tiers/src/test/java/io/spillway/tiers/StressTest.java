package io.spillway.tiers;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillway.navy.engine.Loss;
import io.spillway.tiers.entry.Entry;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Eight threads on a heap of 64 entries. */
class StressTest {
  private static final int THREADS = 8;
  private static final int KEYS = 200;
  private static final int STEPS = Integer.getInteger("spillway.test.steps", 3000);

  /** For each key, the newest version whose write or removal has returned. */
  private final AtomicLongArray returned = new AtomicLongArray(KEYS);

  @EverySetup
  void overwrites_withRoom_showNeitherAnOldVersionNorAMiss(Setup setup) {
    try (Rig rig = setup.rig().threaded().heap(64).build()) {
      IntStream.range(0, KEYS).forEach(id -> rig.put(id, Rig.value(0, Rig.SMALL)));

      hammer(rig, /* mayMiss= */ false);

      rig.settle();
      assertThat(rig.events.take()).isEmpty();
      assertThat(rig.iterate()).hasSize(KEYS).doesNotHaveDuplicates();
      assertThat(rig.store.stats().heap().entries()).isLessThanOrEqualTo(64);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"BLOCK_CACHE", "OFF_HEAP", "CHAIN"})
  void overwritesAndRemoves_whilePutsGoPastTheHeap_neverShowAnOldVersion(Layout layout) {
    try (Rig rig = new Setup(layout, Keys.LONG).rig().threaded().byValue().heap(8).build()) {
      BulkLoad.feign(rig.store);

      hammer(rig, /* mayMiss= */ true);
    }
  }

  @EverySetup
  void overwritesAndRemoves_withFaultsAndOverload_neverShowAnOldVersion(Setup setup) {
    Rig.Builder builder = setup.rig().threaded().heap(64).flashMegabytes(1);
    try (Rig rig =
        builder.navy(n -> n.withWaitOnOverload(false).withMaxConcurrentInserts(64)).build()) {
      rig.device.failingEveryWay(0.01);
      hammer(rig, /* mayMiss= */ true);
    }
  }

  @EverySetup
  void expiry_noticedByReadersEvictorsAndTheTimer_isReportedOnce(Setup setup) {
    var written = new AtomicInteger();
    try (Rig rig = setup.rig().threaded().heap(64).build()) {
      rig.store.watchExpiry(true);

      onEveryThread(
          random -> {
            for (int step = 0; step < STEPS / 10; step++) {
              int id = written.getAndIncrement();
              rig.put(id, Rig.value(0, Rig.SMALL), rig.clock.millis() + random.nextInt(600));
              Entry seen = read(rig, Math.max(0, id - random.nextInt(300)), step);
              if (seen != null && step % 3 == 0) {
                rig.store.touch(seen, rig.clock.millis() + random.nextInt(600));
              }
              rig.advance(2);
            }
          });
      rig.settle();
      rig.advance(1000);

      List<Events.Event> events = rig.events.take();
      assertThat(events).allMatch(event -> event.cause() == Loss.EXPIRED).hasSize(written.get());
      assertThat(events.stream().map(Events.Event::key).distinct()).hasSize(written.get());
    }
  }

  private void hammer(Rig rig, boolean mayMiss) {
    onEveryThread(random -> work(rig, random, mayMiss));
  }

  private static void onEveryThread(Consumer<Random> work) {
    IntStream.range(0, THREADS)
        .mapToObj(seed -> Rig.run(() -> work.accept(new Random(seed))))
        .toList()
        .forEach(CompletableFuture::join);
  }

  private void work(Rig rig, Random random, boolean mayMiss) {
    for (int step = 0; step < STEPS; step++) {
      int id = random.nextInt(random.nextBoolean() ? KEYS : 8);
      int choice = random.nextInt(20);
      if (choice < 7) {
        write(rig, id, random, /* removes= */ mayMiss && choice == 0);
      } else if (choice == 7 && random.nextInt(10) == 0) {
        rig.emptyHeap();
        rig.clock.advance(100); // lets a failing device be tried again
      } else {
        long floor = returned.get(id);
        Object value = Rig.valueOf(read(rig, id, choice));
        if (value != null || !mayMiss) {
          assertThat(value).as("key %d", id).isNotNull();
          assertThat(Rig.version(value)).as("key %d", id).isGreaterThanOrEqualTo(floor);
        }
      }
    }
  }

  private void write(Rig rig, int id, Random random, boolean removes) {
    try (LockedKey key = rig.store.lock(rig.key(id))) {
      long version = returned.get(id) + 1;
      Object old = random.nextInt(4) == 0 ? Rig.valueOf(key.entry()) : null;
      if (old != null) {
        assertThat(Rig.version(old)).isEqualTo(version - 1);
      }
      if (removes) {
        key.remove();
      } else {
        key.put(Rig.value(version, random.nextBoolean() ? Rig.SMALL : Rig.LARGE), Entry.NEVER);
      }
      returned.set(id, version);
    }
  }

  private static Entry read(Rig rig, int id, int choice) {
    return switch (choice % 4) {
      case 0 -> rig.store.peek(rig.key(id));
      case 1 -> rig.store.getAsync(rig.key(id)).join();
      default -> rig.store.get(rig.key(id));
    };
  }
}
