package io.spillway.tiers.codec;

/** Estimates the heap that an object retains. */
public final class HeapSizer {
  private static final int UNKNOWN_BYTES = 64;

  private HeapSizer() {}

  /** Returns an estimate of the retained bytes of a key or a stored form. */
  public static long sizeOf(Object object) {
    int known = ValueCodec.knownSize(object);
    return known > 0 ? known : UNKNOWN_BYTES;
  }
}
