package io.spillway.bench.replay;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntUnaryOperator;

/**
 * Segmented LRU; with one segment, plain LRU. A miss enters the lowest segment, and a hit moves to
 * the head of the next one up. A segment over its equal share passes its oldest items down, and the
 * lowest may use whatever room the others leave.
 */
final class ExactSlru {
  private final List<Set<Integer>> segments = new ArrayList<>();
  private final long[] segmentWeights;
  private final long capacity;
  private final IntUnaryOperator weigher;
  private long weight;

  ExactSlru(int segmentCount, long capacity, IntUnaryOperator weigher) {
    this.segmentWeights = new long[segmentCount];
    this.capacity = capacity;
    this.weigher = weigher;
    for (int i = 0; i < segmentCount; i++) {
      segments.add(new LinkedHashSet<>());
    }
  }

  boolean request(int item) {
    for (int level = 0; level < segments.size(); level++) {
      if (segments.get(level).contains(item)) {
        promote(item, level);
        return true;
      }
    }
    int needed = weigher.applyAsInt(item);
    if (needed <= capacity) {
      for (int level = 0; weight + needed > capacity; ) {
        if (segments.get(level).isEmpty()) {
          level++;
        } else {
          remove(oldest(level), level);
        }
      }
      add(item, 0);
    }
    return false;
  }

  private void promote(int item, int from) {
    int to = Math.min(from + 1, segments.size() - 1);
    remove(item, from);
    add(item, to);
    for (int level = to; level > 0; level--) {
      while (segmentWeights[level] > capacity / segments.size()) {
        int demoted = oldest(level);
        remove(demoted, level);
        add(demoted, level - 1);
      }
    }
  }

  private int oldest(int level) {
    return segments.get(level).iterator().next();
  }

  private void add(int item, int level) {
    segments.get(level).add(item);
    segmentWeights[level] += weigher.applyAsInt(item);
    weight += weigher.applyAsInt(item);
  }

  private void remove(int item, int level) {
    segments.get(level).remove(item);
    segmentWeights[level] -= weigher.applyAsInt(item);
    weight -= weigher.applyAsInt(item);
  }
}
