package io.spillway.navy.slab;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SpareSlotsTest {
  private final SlabAllocator allocator = new SlabAllocator(2, 1 << 20, 8, 1);
  private final SpareSlots spares = new SpareSlots(allocator);
  private final SizeClass small = allocator.classFor(100);

  @Test
  void recall_freesWhatWaits_andNotWhatWasTaken() {
    List<Slot> taken = List.of(spares.take(small), spares.take(small));
    assertThat(used()).isGreaterThan(taken.size());

    spares.recall();

    assertThat(used()).isEqualTo(taken.size());
    assertThat(taken).allMatch(allocator::isCurrent);
    assertThat(spares.take(small)).matches(allocator::isCurrent).isNotIn(taken);
  }

  @Test
  void take_onManyThreads_givesEverySlotOnce_butTheLast() {
    List<Long> offsets =
        IntStream.range(0, 5)
            .mapToObj(i -> CompletableFuture.supplyAsync(this::takeAll, t -> new Thread(t).start()))
            .toList()
            .stream()
            .flatMap(taken -> taken.join().stream())
            .toList();
    offsets = new ArrayList<>(offsets);
    offsets.add(allocator.allocate(small).offset());

    assertThat(offsets).hasSize(2 * small.slotsPerSlab).doesNotHaveDuplicates();
  }

  private List<Long> takeAll() {
    List<Long> offsets = new ArrayList<>();
    for (Slot slot; (slot = spares.take(small)) != null; ) {
      offsets.add(slot.offset());
    }
    return offsets;
  }

  private int used() {
    return allocator.slabs().stream().mapToInt(Slab::used).sum();
  }
}
