package io.spillway.tiers;

import io.spillway.navy.PairConfig;

/** Which engines lie below a store under test. */
enum Layout {
  BLOCK_CACHE(0),
  /** Small values go to BigHash, and large ones to BlockCache. */
  BIG_HASH(50);

  final int smallPercent;

  Layout(int smallPercent) {
    this.smallPercent = smallPercent;
  }

  PairConfig pair(String name, long sizeBytes) {
    return PairConfig.of(name, sizeBytes).withSmallPercent(smallPercent);
  }
}
