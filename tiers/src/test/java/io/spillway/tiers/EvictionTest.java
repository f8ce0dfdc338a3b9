package io.spillway.tiers;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillway.navy.engine.Loss;
import io.spillway.tiers.Events.Event;
import io.spillway.tiers.codec.Codecs;
import io.spillway.tiers.entry.Entry;
import io.spillway.tiers.heap.HeapLimit;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class EvictionTest {
  private static final String SMALL = Rig.value(1, 900);
  private static final String LARGE = Rig.value(1, Rig.LARGE);

  @EverySetup
  void entry_isEitherKeptOrCountedOnce(Setup setup) {
    try (Rig rig = setup.rig().flashMegabytes(1).build()) {
      for (int id = 0; id < 1500; id++) {
        rig.put(id, id % 2 == 0 ? SMALL : LARGE);
        rig.get(id / 2);
        rig.jobs.runReady();
      }

      List<Object> keys = new ArrayList<>(rig.events.take().stream().map(Event::key).toList());
      assertThat(rig.store.evictionCount()).isPositive().isEqualTo(keys.size());
      assertThat(rig.losses(Loss.EVICTED)).isEqualTo(keys.size());
      keys.addAll(rig.iterate());
      assertThat(keys).hasSize(1500).doesNotHaveDuplicates();
    }
  }

  @EverySetup
  void cleanEntry_leavesTheHeapWithoutAWrite(Setup setup) {
    try (Rig rig = setup.rig().build()) {
      rig.put(0, SMALL);
      rig.sink();
      rig.get(0);
      assertThat(rig.isOnHeap(0)).isTrue();

      long insertedBytes =
          rig.lowestTier().large().bytesInserted() + rig.lowestTier().small().bytesInserted();

      rig.emptyHeap();
      boolean isQueued = rig.jobs.runOne();
      rig.settle();

      assertThat(
              rig.lowestTier().large().bytesInserted() + rig.lowestTier().small().bytesInserted())
          .isEqualTo(insertedBytes);
      assertThat(isQueued).as("a promotion").isEqualTo(setup.layout().isChain());
      assertThat(rig.get(0)).isEqualTo(SMALL);
    }
  }

  @EverySetup
  void cleanEntry_whoseCopyWasEvicted_spillsAgain(Setup setup) {
    try (Rig rig = setup.rig().flashMegabytes(1).build()) {
      rig.put(0, SMALL);
      rig.sink();
      rig.get(0);
      Store other = rig.newStore(HeapLimit.entries(0), Rig.PAIR, new Events());
      for (long key = 0; key < 3000; key++) {
        Rig.put(other, key, SMALL, Entry.NEVER);
        rig.jobs.runReady();
      }
      assertThat(rig.store.stats().flash().entries()).isZero();
      assertThat(rig.store.stats().offHeap().entries()).isZero();

      rig.emptyHeap();
      rig.settle();

      assertThat(rig.get(0)).isEqualTo(SMALL);
      assertThat(rig.events.take()).isEmpty();
    }
  }

  @Test
  void fills_thatAreNeverHit_stopUntilAKeyIsReadTwice() {
    try (Rig rig = Setup.PLAIN.rig().heap(64).build()) {
      for (int id = 0; id < 6_000; id++) {
        rig.put(id, "v" + id);
        rig.jobs.runReady();
      }
      int filled = 0;
      for (int id = 0; id < 5_000; id++) {
        assertThat(rig.get(id)).isEqualTo("v" + id);
        filled += id >= 4_000 && rig.isOnHeap(id) ? 1 : 0;
      }
      assertThat(filled).isLessThan(100);

      rig.get(7);
      rig.get(7);
      assertThat(rig.isOnHeap(7)).isTrue();
      rig.remove(8);
      rig.put(9, "new");
      rig.emptyHeap();
      assertThat(rig.get(8)).isNull();
      assertThat(rig.get(9)).isEqualTo("new");
    }
  }

  @Test
  void scan_leavesTheHotEntriesOnTheHeap() {
    try (Rig rig = Setup.PLAIN.rig().heap(100).build()) {
      IntStream.range(0, 80).forEach(id -> rig.put(id, "hot"));
      IntStream.range(0, 80).forEach(rig::get);

      IntStream.range(1000, 3000).forEach(id -> rig.put(id, "once"));

      assertThat(IntStream.range(0, 80)).allMatch(rig::isOnHeap);
      assertThat(rig.store.stats().heap().entries()).isEqualTo(100);
    }
  }

  @Test
  void budget_isSharedEvenly_andGivenBackByAClear() {
    long budget = 300_000;
    try (Rig rig = Setup.PLAIN.rig().budgetBytes(budget).build()) {
      Store first = rig.newStore(HeapLimit.standard(), null, new Events());
      Store second = rig.newStore(HeapLimit.standard(), null, new Events());

      fill(first);
      assertThat(heapBytes(first)).isBetween(budget * 9 / 10, budget);
      fill(second);
      assertThat(heapBytes(first) + heapBytes(second)).isLessThanOrEqualTo(budget);
      assertThat(List.of(heapBytes(first), heapBytes(second))).allMatch(b -> b > budget / 3);
      first.clear();
      fill(second);
      assertThat(heapBytes(second)).isBetween(budget * 9 / 10, budget);
    }
  }

  @Test
  void lockedKey_isPassedOver() {
    try (Rig rig = Setup.PLAIN.rig().heap(2).build()) {
      rig.put(0, SMALL);
      LockedKey key = rig.store.lock(rig.key(0));

      Rig.run(() -> IntStream.range(1, 20).forEach(id -> rig.put(id, SMALL))).join();

      assertThat(rig.isOnHeap(0)).isTrue();
      assertThat(rig.store.stats().heap().entries()).isEqualTo(2);
      key.close();
    }
  }

  @Test
  void entry_whoseKeyWasMutated_stillLeavesTheHeap() {
    try (Rig rig = Setup.PLAIN.rig().build()) {
      var key = new Keys.Colliding(0);
      Rig.put(rig.store, key, SMALL, Entry.NEVER);
      key.id = 100;

      rig.emptyHeap();

      assertThat(rig.store.stats().heap().entries()).isZero();
    }
  }

  @Test
  void discard_countsAnUnreadableEntryOnce_andSparesANewerValue() {
    try (Rig rig = Setup.PLAIN.rig().byValue().build()) {
      rig.put(0, Codecs.java(getClass().getClassLoader()).values(true).store(new Unreadable()));
      Entry seen = rig.store.get(rig.key(0));

      rig.store.discard(seen);
      rig.store.discard(seen);
      assertThat(rig.get(0)).isNull();
      rig.put(0, SMALL);
      rig.store.discard(seen);

      assertThat(rig.get(0)).isEqualTo(SMALL);
      assertThat(rig.losses(Loss.UNREADABLE)).isEqualTo(1);
    }
  }

  @Test
  void get_ofAnItemThatCannotBeDeserialized_missesAndCountsItOnce() {
    try (Rig rig = Setup.PLAIN.rig().build()) {
      rig.put(0, new Unreadable());
      rig.sink();

      assertThat(rig.get(0)).isNull();
      assertThat(rig.get(0)).isNull();

      assertThat(rig.events.take()).containsExactly(new Event(rig.key(0), null, Loss.UNREADABLE));
    }
  }

  private static void fill(Store store) {
    for (long key = 0; key < 500; key++) {
      Rig.put(store, key, LARGE, Entry.NEVER);
    }
  }

  private static long heapBytes(Store store) {
    return store.stats().heap().bytes();
  }

  private static final class Unreadable implements Serializable {
    private static final long serialVersionUID = 1;

    private void readObject(ObjectInputStream in) throws InvalidObjectException {
      throw new InvalidObjectException("Unreadable on purpose");
    }
  }
}
