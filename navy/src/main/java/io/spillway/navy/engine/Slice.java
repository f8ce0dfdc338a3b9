package io.spillway.navy.engine;

/**
 * The hashes from one to another, both included and unsigned. Slices divide the hashes at a power
 * of two, and no finer than their top 32 bits.
 */
public record Slice(long first, long last) {

  public boolean contains(long hash) {
    return Long.compareUnsigned(hash, first) >= 0 && Long.compareUnsigned(hash, last) <= 0;
  }
}
