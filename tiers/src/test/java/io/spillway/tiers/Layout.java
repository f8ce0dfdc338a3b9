package io.spillway.tiers;

import io.spillway.navy.PairConfig;

/** Which engines lie below a store under test. */
enum Layout {
  BLOCK_CACHE(0),
  /** Small values go to BigHash, and large ones to BlockCache. */
  BIG_HASH(50),
  /** SlabCache on the device. */
  SLAB_CACHE(0),
  /** The off-heap tier, and no flash. */
  OFF_HEAP(0),
  /** A small off-heap tier above BlockCache. */
  CHAIN(0),
  CHAIN_TO_BIG_HASH(50);

  private static final int CHAINED_BYTES = 256 << 10;

  final int smallPercent;

  Layout(int smallPercent) {
    this.smallPercent = smallPercent;
  }

  boolean hasFlash() {
    return this != OFF_HEAP;
  }

  boolean isChain() {
    return this == CHAIN || this == CHAIN_TO_BIG_HASH;
  }

  boolean hasRegions() {
    return hasFlash() && this != SLAB_CACHE;
  }

  long offHeapBytes(long lowestTierBytes) {
    return isChain() ? CHAINED_BYTES : hasFlash() ? 0 : lowestTierBytes;
  }

  PairConfig pair(String name, long sizeBytes) {
    PairConfig pair = PairConfig.of(name, sizeBytes).withSmallPercent(smallPercent);
    return this == SLAB_CACHE ? pair.withSlabs() : pair;
  }
}
