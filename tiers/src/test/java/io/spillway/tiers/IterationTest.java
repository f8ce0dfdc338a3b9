package io.spillway.tiers;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillway.tiers.entry.Entry;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

class IterationTest {
  private static final int ENTRIES = 200;

  @EverySetup
  void iterator_overEveryTier_givesEachEntryOnce(Setup setup) {
    assertEachOnce(setup, (rig, entry) -> {});
  }

  @EverySetup
  void iterator_whileTheLoopGetsAndSpillsGoOn_givesEachEntryOnce(Setup setup) {
    var random = new Random(1);
    assertEachOnce(
        setup,
        (rig, entry) -> {
          rig.store.get(entry.key());
          rig.get(random.nextInt(ENTRIES));
          rig.jobs.runOne();
        });
  }

  @EverySetup
  void iterator_whileTheLoopExtendsDeadlines_givesEachEntryOnce(Setup setup) {
    assertEachOnce(
        setup,
        (rig, entry) -> {
          rig.store.touch(entry, Entry.NEVER);
          rig.jobs.runOne();
        });
  }

  @EverySetup
  void iterator_afterAClear_ends(Setup setup) {
    try (Rig rig = populated(setup)) {
      Iterator<Entry> entries = rig.store.iterator();
      entries.next();

      rig.store.clear();

      assertThat(entries.hasNext()).isFalse();
    }
  }

  private static void assertEachOnce(Setup setup, BiConsumer<Rig, Entry> loop) {
    try (Rig rig = populated(setup)) {
      List<Object> keys = new ArrayList<>();
      for (Iterator<Entry> entries = rig.store.iterator(); entries.hasNext(); ) {
        Entry entry = entries.next();
        keys.add(entry.key());
        loop.accept(rig, entry);
      }

      assertThat(keys)
          .containsExactlyInAnyOrder(IntStream.range(0, ENTRIES).mapToObj(rig::key).toArray());
      assertThat(rig.store.count()).isEqualTo(ENTRIES);
    }
  }

  /** Entries in the engines, in the write queue and on the heap, some of those with a copy. */
  private static Rig populated(Setup setup) {
    Rig rig = setup.rig().heap(32).build();
    for (int id = 0; id < ENTRIES; id++) {
      rig.put(id, Rig.value(1, id % 2 == 0 ? Rig.SMALL : Rig.LARGE), rig.clock.millis() + 1000);
      if (id == ENTRIES * 3 / 4) {
        rig.settle();
      }
    }
    IntStream.range(0, 10).forEach(rig::get);
    return rig;
  }
}
