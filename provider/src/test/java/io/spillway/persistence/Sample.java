package io.spillway.persistence;

import static io.spillway.provider.manager.TestManager.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.spillway.SpillwayCache;
import java.io.Serializable;
import java.util.stream.IntStream;
import javax.cache.Cache;

/** A value that needs the class dictionary. A quarter of them are too large for BigHash. */
record Sample(int key, long version, String text) implements Serializable {
  static Sample of(int key, long version) {
    int length = (key + version) % 4 == 0 ? 1_500 : 40;
    return new Sample(key, version, Character.toString('a' + key % 26).repeat(length));
  }

  static void fill(Cache<Object, Object> cache, int keys, long version) {
    IntStream.range(0, keys).forEach(key -> cache.put(key, of(key, version)));
  }

  /** Counts the hits among the keys from 0, and fails on any value but this version's. */
  static int hits(Cache<Object, Object> cache, int keys, long version) {
    int hits = 0;
    for (int key = 0; key < keys; key++) {
      Object found = cache.get(key);
      if (found != null) {
        assertThat(found).isEqualTo(of(key, version));
        hits++;
      }
    }
    return hits;
  }

  /** Empties the heap tier, and waits until flash has this many entries. */
  static void spill(SpillwayCache<?, ?> cache, long entries) {
    eventually(
        () -> {
          cache.setHeapBytes(1);
          assertThat(cache.statistics().heap().entries()).isZero();
          assertThat(cache.statistics().flash().entries())
              .as("on flash, with the losses %s", cache.statistics().pair().orElseThrow().losses())
              .isGreaterThanOrEqualTo(entries);
        });
    cache.setHeapEntries(50);
  }
}
