package io.spillway.navy.engine;

import org.jspecify.annotations.Nullable;

/** Hears, once, that a write is done. */
@FunctionalInterface
public interface Completion {

  /** Takes null, or why the item was not stored, which is for this side to count. */
  void complete(@Nullable Loss failure);
}
