package io.spillway.navy;

import static io.spillway.navy.Rig.MB;
import static org.assertj.core.api.Assertions.assertThat;

import io.spillway.navy.engine.EngineContext;
import io.spillway.navy.engine.Item;
import io.spillway.navy.engine.Loss;
import io.spillway.navy.engine.Losses;
import io.spillway.navy.engine.Namespaces;
import io.spillway.navy.index.IndexMemory;
import io.spillway.navy.index.Location;
import io.spillway.navy.slab.Resident;
import io.spillway.navy.slab.SlabCache;
import io.spillway.navy.testing.TestKey;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Flash may be forced to drop an item at any time, and the copy above must then take its place. */
class PromotionTest {
  private final Rig rig =
      new Rig(0, 1, config -> config.withOffHeapBytes(MB), Rig.blockCache(32 * MB));

  /** The second is too large for a slab. */
  @ParameterizedTest
  @ValueSource(ints = {1000, 20_000})
  void promotion_ofAnItemThatFlashHasDropped_isNotFooledByItsNeighbour(int length) {
    rig.put(TestKey.weak(rig.namespace, -1, 0), Rig.value(1, length), Item.NEVER);
    rig.driver.useOffHeap(rig.namespace);
    TestKey key = TestKey.weak(rig.namespace, -2, 0);
    byte[] value = Rig.value(2, length);

    rig.driver.insertAsync(new Promotion(key, key.item(value, Item.NEVER)));
    LongStream.range(0, 3000).forEach(id -> rig.put(id, 1000));

    assertThat(rig.driver.lookupOffHeap(key, Rig::bytesOf)).isNull();
    assertThat(rig.get(key)).isEqualTo(value);
  }

  @Test
  void copy_eitherLeavesAsOneOrBecomesTheOriginal() {
    SlabCache slabs = slabs();
    Resident kept = copyIn(slabs, rig.key(1));
    Resident dropped = copyIn(slabs, rig.key(2));

    assertThat(kept.becomeOriginal()).isTrue();
    assertThat(kept.removeIfCopy()).isFalse();
    assertThat(dropped.removeIfCopy()).isTrue();
    assertThat(dropped.becomeOriginal()).isFalse();

    assertThat(rig.namespace.offHeap().entries()).isOne();
    assertThat(rig.namespace.offHeapCopies().entries()).isZero();
  }

  @Test
  void resident_whoseSlotHasComeRoundToItsKeyAgain_isNotPresent() {
    SlabCache slabs = slabs();
    TestKey key = rig.key(1);
    slabs.insert(key, key.item(Rig.value(0, 10), Item.NEVER));

    Boolean isPresent =
        slabs.inspect(
            key,
            old -> {
              assertThat(old.isPresent()).isTrue();
              for (int use = 0; use <= Location.MAX_MARK; use++) {
                slabs.remove(key);
                slabs.insert(key, key.item(Rig.value(1, 10), Item.NEVER));
              }
              return old.isPresent();
            });

    assertThat(isPresent).isFalse();
  }

  private SlabCache slabs() {
    var losses = new Losses();
    var context =
        new EngineContext(
            new Namespaces(losses), losses, rig.scheduler, rig.clock, new SplittableRandom(1));
    return new OffHeap(MB, List.of(), new IndexMemory(MB), context).slabs;
  }

  private static Resident copyIn(SlabCache slabs, TestKey key) {
    slabs.insert(key, key.item(new byte[10], Item.NEVER), /* isCopy= */ true);
    return slabs.inspect(key, resident -> resident);
  }

  private record Promotion(TestKey navyKey, Item pack) implements Parcel {
    @Override
    public int sizeBytes() {
      return pack.sizeBytes();
    }

    @Override
    public Purpose purpose() {
      return Purpose.PROMOTE;
    }

    @Override
    public void accepted() {}

    @Override
    public void done(Loss loss) {}
  }
}
