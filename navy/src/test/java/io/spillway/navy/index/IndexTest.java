package io.spillway.navy.index;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.spillway.navy.engine.Slice;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

final class IndexTest {

  @ParameterizedTest
  @ValueSource(longs = {1L << 20, 1L << 30, (1L << 30) - 4096, 1L << 41})
  void randomOperations_agreeWithAMultimap(long space) {
    var random = new SplittableRandom(space);
    var index = new Index(new IndexMemory(1 << 30), space, space % 3 == 1);
    long[] hashes = random.longs(3_000).toArray();
    hashes[0] = 0;
    hashes[1] = -1; // the last home of the last shard
    Map<Long, Set<Long>> model = new HashMap<>();
    for (int step = 0; step < 60_000; step++) {
      long hash = hashes[random.nextInt(step % 20 == 0 ? 2 : hashes.length)];
      Set<Long> locations = model.computeIfAbsent(hash, h -> new HashSet<>());
      long offset = space - index.alignmentBytes() * (1L + step);
      long fresh = Location.of(offset, 1 + random.nextInt(1 << 20));
      int dice = random.nextInt(10);
      if (locations.isEmpty() ? step < 30_000 : dice < (step < 30_000 ? 6 : 0)) {
        assertThat(index.add(hash, fresh)).isTrue();
        locations.add(fresh);
      } else if (!locations.isEmpty()) {
        long old = locations.iterator().next();
        locations.remove(old);
        assertThat(dice == 9 ? index.replace(hash, old, fresh) : index.remove(hash, old))
            .isEqualTo(old);
        assertThat(index.remove(hash, old)).isEqualTo(Location.NONE);
        if (dice == 9) {
          locations.add(fresh);
        }
      }
      Set<Long> found = new HashSet<>();
      for (long location : index.find(hash)) {
        found.add(location);
      }
      assertThat(found.equals(locations)).as("step %d", step).isTrue();
    }
    assertThat(index.size()).isEqualTo(model.values().stream().mapToLong(Set::size).sum());
  }

  @Test
  void cursor_whileTheIndexGrows_givesEachEarlierPrefixOnce() {
    var random = new SplittableRandom(1);
    var index = new Index(new IndexMemory(1 << 30), 1 << 24, false);
    for (int i = 0; i < 1_000; i++) {
      index.add(random.nextLong(), Location.of(i * 8L, 32));
    }
    List<Long> seen = new ArrayList<>();
    for (Index.Cursor cursor = index.cursor(new Slice(0, -1)); cursor.advance(); ) {
      long offset = Location.offset(index.find(cursor.prefix())[0]);
      if (offset < 8_000) {
        seen.add(offset);
        random.longs(10).forEach(hash -> index.add(hash, Location.of(8_000, 32)));
      }
    }
    assertThat(seen).hasSize(1_000).doesNotHaveDuplicates();
  }

  @Test
  void cursor_makesNoGarbage() {
    var index = new Index(new IndexMemory(1 << 30), 1L << 32, true);
    new SplittableRandom(1).longs(50_000).forEach(hash -> index.add(hash, Location.of(0, 32)));
    var threads = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);
    Index.Cursor cursor = index.cursor(new Slice(0, -1));
    long prefixes = cursor.advance() ? 1 : 0;

    long before = threads.getCurrentThreadAllocatedBytes();
    while (cursor.advance()) {
      prefixes++;
    }
    long allocated = threads.getCurrentThreadAllocatedBytes() - before;

    assertThat(prefixes).isEqualTo(50_000);
    assertThat(allocated).as("less than a byte for each").isLessThan(prefixes);
  }

  @Test
  void weight_coversEverySizeClosely() {
    for (int size = 32; size <= 256 << 20; size += 1 + size / 50) {
      assertThat((double) Location.weight(Location.of(0, size))).isBetween(1.0 * size, 1.3 * size);
    }
  }
}
