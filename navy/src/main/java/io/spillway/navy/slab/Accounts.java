package io.spillway.navy.slab;

import io.spillway.navy.engine.Namespace;
import io.spillway.navy.engine.Usage;

/** Where a {@link SlabCache} counts a namespace's items. */
@FunctionalInterface
public interface Accounts {
  Usage of(Namespace namespace, boolean isCopy);
}
