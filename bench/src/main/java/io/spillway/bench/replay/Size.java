package io.spillway.bench.replay;

import io.spillway.bench.report.Numbers;

/**
 * The room that a cache gets.
 *
 * @param flashBytes 0 for a cache on the heap alone
 */
record Size(long heapEntries, long flashBytes) {
  static final long MB = 1 << 20;

  /** The size of the last tier, in its own unit. */
  long capacity() {
    return flashBytes == 0 ? heapEntries : flashBytes;
  }

  String label() {
    return flashBytes == 0
        ? Long.toString(heapEntries)
        : Numbers.digits((double) flashBytes / MB, 4) + " MB";
  }
}
