package io.spillway.navy.slab;

import io.spillway.navy.engine.Loss;

/** Sees a {@link SlabCache}'s victims off. It is called with none of the cache's locks held. */
@FunctionalInterface
public interface Evictor {

  /**
   * Removes the victim, or leaves it for another time.
   *
   * @param forced whether the cache has had trouble making room, and wants no excuses
   */
  void evict(Resident victim, Loss cause, boolean forced);
}
