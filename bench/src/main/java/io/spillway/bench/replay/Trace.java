package io.spillway.bench.replay;

import java.util.Arrays;
import java.util.function.IntPredicate;

/** A sequence of requests. Its items are numbered from 0, in the order of their first request. */
final class Trace {
  static final int MIN_VALUE_BYTES = 16;
  static final int MAX_VALUE_BYTES = 1 << 20;

  private final String name;
  private final int[] requests;
  private final long[] keys;
  private final int[] valueBytes;

  Trace(String name, int[] requests, long[] keys, int[] valueBytes) {
    this.name = name;
    this.requests = requests;
    this.keys = keys;
    this.valueBytes = valueBytes;
  }

  String name() {
    return name;
  }

  int requests() {
    return requests.length;
  }

  int items() {
    return keys.length;
  }

  long key(int item) {
    return keys[item];
  }

  int valueBytes(int item) {
    return valueBytes[item];
  }

  /** The bytes of all items, each counted once. */
  long totalBytes() {
    return Arrays.stream(valueBytes).asLongStream().sum();
  }

  /** Makes every request of a cache, which answers whether it was a hit. The first ones count. */
  Hits play(IntPredicate cache, Progress progress) {
    long hits = 0;
    long hitBytes = 0;
    long missedBytes = 0;
    for (int i = 0; i < requests.length; i++) {
      int item = requests[i];
      if (cache.test(item)) {
        hits++;
        hitBytes += valueBytes[item];
      } else {
        missedBytes += valueBytes[item];
      }
      progress.reached(i, requests.length);
    }
    return new Hits(
        (double) hits / requests.length,
        (double) hitBytes / (double) (hitBytes + missedBytes),
        missedBytes);
  }

  record Hits(double ratio, double byteRatio, long missedBytes) {}
}
