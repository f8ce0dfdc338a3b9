package io.spillway.navy.engine;

import java.nio.ByteBuffer;

/**
 * Names an item. Navy neither hashes nor compares keys itself, because equal keys need not have
 * equal bytes.
 */
public interface Key {

  /**
   * A well-mixed hash of the key and its namespace. Its lowest bit is set if it is <em>weak</em>:
   * unequal keys are expected to share it, so an engine must read an item before it removes it.
   */
  long hash();

  Namespace namespace();

  /** Whether these stored bytes, of an item with this hash and namespace, are this key. */
  boolean matches(ByteBuffer storedKey);

  /**
   * How many uses of the key a call stands for, as far as eviction is concerned: one for a lookup
   * that is a use, and for an insert those that it has had in a higher tier.
   */
  default int hits() {
    return 0;
  }

  static boolean isWeak(long hash) {
    return (hash & 1) != 0;
  }
}
