package io.spillway.navy.slab;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillway.navy.slab.SlabAllocator.Victims;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SlabAllocatorTest {
  private static final int SLAB_BYTES = 16 << 10;

  private final SlabAllocator allocator = new SlabAllocator(2, SLAB_BYTES, 8, 1);
  private final SizeClass small = allocator.classFor(1000);
  private final SizeClass large = allocator.classFor(4000);

  @ParameterizedTest
  @ValueSource(ints = {1 << 20, 8 << 20})
  void classes_wasteLittleOfASlab(int slabBytes) {
    var wide = new SlabAllocator(1, slabBytes, 8, 1);
    List<Double> shares = new ArrayList<>();
    for (int bytes = 64; bytes <= slabBytes / 32; bytes += 1 + bytes / 100) {
      SizeClass sizeClass = wide.classFor(bytes);
      assertThat(sizeClass.slotBytes).isGreaterThanOrEqualTo(bytes);
      shares.add((double) bytes * sizeClass.slotsPerSlab / slabBytes);
    }

    assertThat(shares).allMatch(share -> share > 0.85 && share <= 1);
    assertThat(shares.stream().mapToDouble(share -> share).average().orElseThrow())
        .isGreaterThan(0.94);
  }

  @Test
  void largestEntry_isASlab() {
    assertThat(allocator.classFor(SLAB_BYTES).slotsPerSlab).isOne();
    assertThat(allocator.classFor(SLAB_BYTES + 1)).isNull();
  }

  @Test
  void free_ofAnEarlierUseOfTheSlot_leavesTheLaterOne() {
    Slot first = allocator.allocate(small);
    allocator.free(first);
    Slot second = allocator.allocate(small);

    assertThat(second.offset()).isEqualTo(first.offset());
    assertThat(second.salt()).isNotEqualTo(first.salt());
    assertThat(allocator.free(first)).isFalse();
    assertThat(allocator.free(second)).isTrue();
  }

  @Test
  void slot_thatIsBeingWritten_isNoVictim() {
    while (allocator.allocate(small) != null) {}

    assertThat(allocator.victims(small).slots()).isEmpty();
    assertThat(allocator.victims(large).slots()).isEmpty();
  }

  @Test
  void slab_emptiedJustBeforeAnEviction_servesOneClassOnly() {
    fill(small).subList(0, small.slotsPerSlab).forEach(allocator::free);

    Victims victims = allocator.victims(large);
    assertThat(allocator.allocate(large)).isNotNull();
    if (victims.draining() != null) {
      allocator.drained(victims.draining());
    }

    assertThat(allocator.allocate(small)).isNull();
  }

  @Test
  void victims_whileAnotherWriterDrainsTheOldestSlab_comeFromTheNext() {
    fill(small);

    Victims first = allocator.victims(large);
    Victims second = allocator.victims(allocator.classFor(8000));

    assertThat(second.slots()).isNotEmpty().doesNotContainAnyElementsOf(first.slots());
  }

  private List<Slot> fill(SizeClass sizeClass) {
    List<Slot> slots = new ArrayList<>();
    for (Slot slot; (slot = allocator.allocate(sizeClass)) != null; ) {
      slot.written();
      slots.add(slot);
    }
    return slots;
  }
}
