package io.spillway.navy.blockcache;

import org.jspecify.annotations.Nullable;

/** Orders the sealed regions for eviction. It is called under the monitor of {@link Regions}. */
interface EvictionPolicy {

  void sealed(Region region);

  /** The region to evict next, or null if none is sealed. */
  @Nullable Region victim();

  /** The region, which need not be the victim, is about to be reclaimed. */
  void remove(Region region);
}
