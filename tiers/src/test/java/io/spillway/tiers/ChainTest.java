package io.spillway.tiers;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillway.tiers.Events.Event;
import io.spillway.tiers.entry.Entry;
import io.spillway.tiers.heap.HeapLimit;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import org.junit.jupiter.api.Test;

/** An entry that is both off the heap and on flash leaves the cache only with the last of them. */
class ChainTest {
  private static final String VALUE = Rig.value(1, 900);

  @Test
  void flashEviction_ofAKeyWithOtherBytesAbove_isNoEvent() {
    try (Rig rig = new Setup(Layout.CHAIN, Keys.LONG).rig().flashMegabytes(1).build()) {
      var key = new Restless();
      Rig.put(rig.store, key, VALUE, Entry.NEVER);
      rig.sink();
      rig.store.get(key);
      rig.emptyHeap();
      rig.settle();
      assertThat(rig.iterate()).containsExactly(key);

      floodFlash(rig);

      assertThat(rig.events.take()).isEmpty();
      rig.emptyOffHeap();
      assertThat(Rig.valueOf(rig.store.peek(key))).isEqualTo(VALUE);
      floodFlash(rig);
      assertThat(rig.events.take()).extracting(Event::key).containsExactly(key);
    }
  }

  @Test
  void copy_whoseFlashItemWasDamaged_isWrittenAgain() {
    try (Rig rig = new Setup(Layout.CHAIN, Keys.LONG).rig().build()) {
      rig.put(0, VALUE);
      rig.sink();
      rig.get(0);
      rig.emptyHeap();
      rig.settle();
      rig.device.failingEveryWay(1);
      rig.iterate(); // reads flash too, and forgets what it cannot
      rig.device.heal();

      rig.emptyOffHeap();

      assertThat(rig.get(0)).isEqualTo(VALUE);
    }
  }

  private static void floodFlash(Rig rig) {
    Store other = rig.newStore(HeapLimit.entries(0), Rig.PAIR, new Events());
    for (long key = 0; key < 5000; key++) {
      Rig.put(other, key, VALUE, Entry.NEVER);
      rig.jobs.runReady();
    }
    other.close();
    assertThat(rig.store.stats().flash().entries()).isZero();
  }

  /** All are equal, and each serialization differs from the last. */
  private static final class Restless implements Serializable {
    private static final long serialVersionUID = 1;

    private int writes;

    private void writeObject(ObjectOutputStream out) throws IOException {
      writes++;
      out.defaultWriteObject();
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Restless;
    }

    @Override
    public int hashCode() {
      return 1;
    }

    @Override
    public String toString() {
      return "written " + writes + " times";
    }
  }
}
