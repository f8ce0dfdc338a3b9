package io.spillway.navy.index;

import java.util.Arrays;

/**
 * Where an item lies and roughly how long it is, packed in a long so that the index's callers
 * allocate nothing: the byte offset, then 6 bits of size class, then 2 bits that count hits.
 */
public final class Location {
  /** Stands for no location. */
  public static final long NONE = -1;

  public static final int MAX_HITS = 3;

  private static final int HIT_BITS = 2;

  /** Sizes from 32 bytes to over 256 MB, each 29% above the one before. */
  private static final int[] CLASS_BYTES = new int[64];

  static {
    Arrays.setAll(CLASS_BYTES, i -> (int) (32 * StrictMath.pow(1.29, i)));
  }

  private Location() {}

  public static long of(long offset, int sizeBytes) {
    int found = Arrays.binarySearch(CLASS_BYTES, sizeBytes);
    return pack(offset, (byte) ((found < 0 ? -found - 1 : found) << HIT_BITS));
  }

  public static long offset(long location) {
    return location >>> Byte.SIZE;
  }

  /** The item's size, rounded up to its class. */
  public static int weight(long location) {
    return CLASS_BYTES[Byte.toUnsignedInt(extra(location)) >>> HIT_BITS];
  }

  public static int hits(long location) {
    return (int) location & MAX_HITS;
  }

  static long pack(long offset, byte extra) {
    return offset << Byte.SIZE | Byte.toUnsignedLong(extra);
  }

  static byte extra(long location) {
    return (byte) location;
  }
}
