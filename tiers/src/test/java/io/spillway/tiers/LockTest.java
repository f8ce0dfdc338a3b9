package io.spillway.tiers;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillway.tiers.entry.Entry;
import io.spillway.tiers.lock.KeyLock;
import io.spillway.tiers.lock.KeyLocks;
import io.spillway.tiers.lock.Waiting;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LockTest {
  private static final int THREADS = 4;
  private static final int ROUNDS = 300;

  private final KeyLocks locks = new KeyLocks();

  @Test
  void lock_isReentrant_andHeldUntilTheLastUnlock() {
    KeyLock outer = locks.lock("a");
    locks.lock("a").unlock();

    assertThat(locks.isHeldByCurrentThread("a")).isTrue();
    assertThat(locks.tryLock("a")).isNull();
    outer.unlock();
    assertThat(Rig.call(() -> locks.tryLock("a")).join()).isNotNull();
  }

  @Test
  void lock_onAPoolThatCannotGrow_waitsAllTheSame() {
    var pool =
        new ForkJoinPool(
            1,
            ForkJoinPool.defaultForkJoinWorkerThreadFactory,
            null,
            true,
            1,
            1,
            1,
            null,
            1,
            TimeUnit.MINUTES);
    KeyLock held = locks.lock("a");
    var worker = new CompletableFuture<Thread>();
    CompletableFuture<?> waiter =
        CompletableFuture.runAsync(
            () -> {
              worker.complete(Thread.currentThread());
              locks.lock("a").unlock();
            },
            pool);
    while (worker.join().getState() == Thread.State.RUNNABLE) {
      Thread.onSpinWait();
    }

    held.unlock();

    assertThat(waiter).succeedsWithin(30, TimeUnit.SECONDS);
    pool.shutdown();
  }

  @Test
  void join_onAPoolsWorker_runsNoOtherTask() {
    var pool = new ForkJoinPool(1);
    var awaited =
        new CompletableFuture<Thread>() {
          @Override
          public Executor defaultExecutor() {
            return pool; // as the common pool is, where that has more than one thread
          }
        };

    CompletableFuture<Boolean> ranElsewhere =
        CompletableFuture.supplyAsync(
            () -> {
              var unused = awaited.completeAsync(Thread::currentThread);
              return !Waiting.join(awaited).equals(Thread.currentThread());
            },
            pool);

    assertThat(ranElsewhere).succeedsWithin(30, TimeUnit.SECONDS).isEqualTo(true);
    pool.shutdown();
  }

  @Test
  void lock_doesNotHoldAnotherKeyWithItsHash() {
    locks.lock(new Keys.Colliding(0));

    assertThat(locks.tryLock(new Keys.Colliding(1))).isNotNull();
  }

  @Test
  void unlock_afterTheKeyWasMutated_frees() {
    var key = new Keys.Colliding(0);
    KeyLock lock = locks.lock(key);
    key.id = 100;
    lock.unlock();
    key.id = 0;

    assertThat(locks.tryLock(key)).isNotNull();
  }

  @Test
  void get_whileTheKeyIsLocked_doesNotWait() {
    try (Rig rig = Setup.PLAIN.rig().build()) {
      rig.put(0, "old");
      rig.sink();
      try (LockedKey key = rig.store.lock(rig.key(0))) {
        assertThat(Rig.call(() -> rig.get(0)).join()).isEqualTo("old");
        key.put("new", Entry.NEVER);
        assertThat(Rig.call(() -> rig.get(0)).join()).isEqualTo("new");
      }
    }
  }

  /** The colliding keys tie in fours. */
  @EverySetup
  void lockAll_inAnyOrder_excludesAndNeverDeadlocks(Setup setup) {
    try (Rig rig = setup.rig().threaded().build()) {
      IntStream.range(0, 8).forEach(id -> rig.put(id, 0));

      IntStream.range(0, THREADS)
          .mapToObj(seed -> Rig.run(() -> incrementAll(rig, new Random(seed))))
          .toList()
          .forEach(CompletableFuture::join);

      assertThat(IntStream.range(0, 8).mapToObj(rig::get)).containsOnly(THREADS * ROUNDS);
    }
  }

  private static void incrementAll(Rig rig, Random random) {
    List<Object> keys = new ArrayList<>(IntStream.range(0, 8).mapToObj(rig::key).toList());
    for (int round = 0; round < ROUNDS; round++) {
      Collections.shuffle(keys, random);
      try (LockedKeys locked = rig.store.lockAll(keys)) {
        for (Object key : keys) {
          locked.get(key).put((int) locked.get(key).entry().value() + 1, Entry.NEVER);
        }
      }
    }
  }
}
