package io.spillway.bench.replay;

import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;

/** The algorithms that are simulated, with no heap tier, no regions and no approximation. */
enum Exact {
  LRU("exact LRU"),
  SLRU("exact SLRU-3"),
  GDSF("exact GDSF-3");

  final String title;

  Exact(String title) {
    this.title = title;
  }

  /** Returns an empty cache, which answers whether a request hits and inserts the item if not. */
  IntPredicate open(long capacity, IntUnaryOperator weigher) {
    return switch (this) {
      case LRU -> new ExactSlru(1, capacity, weigher)::request;
      case SLRU -> new ExactSlru(3, capacity, weigher)::request;
      case GDSF -> new ExactGdsf(3, capacity, weigher)::request;
    };
  }
}
