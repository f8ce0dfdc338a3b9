package io.spillway.bench.replay;

import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.IntUnaryOperator;

/**
 * Greedy-Dual-Size-Frequency. Each request sets its item's priority to that of the last victim,
 * plus the item's capped frequency over its weight. The lowest priority goes first, and of equals
 * the least recently used.
 */
final class ExactGdsf {
  private record Entry(int item, int frequency, double priority, long time) {}

  private final Map<Integer, Entry> entries = new HashMap<>();
  private final NavigableSet<Entry> queue =
      new TreeSet<>(Comparator.comparingDouble(Entry::priority).thenComparingLong(Entry::time));
  private final int maxFrequency;
  private final long capacity;
  private final IntUnaryOperator weigher;
  private long weight;
  private long time;
  private double inflation;

  ExactGdsf(int maxFrequency, long capacity, IntUnaryOperator weigher) {
    this.maxFrequency = maxFrequency;
    this.capacity = capacity;
    this.weigher = weigher;
  }

  boolean request(int item) {
    Entry old = entries.get(item);
    if (old != null) {
      queue.remove(old);
      enqueue(item, Math.min(maxFrequency, old.frequency + 1));
      return true;
    }
    int needed = weigher.applyAsInt(item);
    if (needed <= capacity) {
      while (weight + needed > capacity) {
        evict(queue.first());
      }
      weight += needed;
      enqueue(item, 1);
    }
    return false;
  }

  private void enqueue(int item, int frequency) {
    var entry =
        new Entry(
            item, frequency, inflation + (double) frequency / weigher.applyAsInt(item), time++);
    entries.put(item, entry);
    queue.add(entry);
  }

  private void evict(Entry victim) {
    queue.remove(victim);
    entries.remove(victim.item);
    weight -= weigher.applyAsInt(victim.item);
    inflation = victim.priority;
  }
}
