package io.spillway.navy.index;

import java.util.Arrays;

/**
 * Where an item lies, roughly how long it is, and what the eviction policy knows of it, packed in a
 * long so that the index's callers allocate next to nothing.
 *
 * <pre>
 * | offset / 8 (42 bits) | mark (14) | size class (6) | hits (2) |
 * </pre>
 */
public final class Location {
  /** Stands for no location. */
  public static final long NONE = -1;

  public static final int MAX_HITS = 3;
  public static final int KINDS = 1 << 8;
  public static final int MAX_MARK = (1 << 14) - 1;
  public static final long MAX_SPACE_BYTES = 1L << 45;

  private static final int HIT_BITS = 2;
  private static final int MARK_SHIFT = 8;
  private static final int EXTRA_BITS = 22;
  private static final int OFFSET_SHIFT = 3;

  /** Sizes from 32 bytes to over 256 MB, each 29% above the one before. */
  private static final int[] CLASS_BYTES = new int[64];

  static {
    Arrays.setAll(CLASS_BYTES, i -> (int) (32 * StrictMath.pow(1.29, i)));
  }

  private Location() {}

  public static long of(long offset, int sizeBytes) {
    int found = Arrays.binarySearch(CLASS_BYTES, sizeBytes);
    return pack(offset, (found < 0 ? -found - 1 : found) << HIT_BITS);
  }

  public static long offset(long location) {
    return location >>> EXTRA_BITS << OFFSET_SHIFT;
  }

  /** The item's size, rounded up to its class. */
  public static int weight(long location) {
    return CLASS_BYTES[kind(location) >>> HIT_BITS];
  }

  /** Its size class and its hits together, as a number below {@link #KINDS}. */
  public static int kind(long location) {
    return (int) location & (KINDS - 1);
  }

  public static int hits(long location) {
    return (int) location & MAX_HITS;
  }

  /** The same location with this count of hits, or the highest that there is room for. */
  public static long withHits(long location, int hits) {
    return (location & ~MAX_HITS) | Math.min(hits, MAX_HITS);
  }

  /** A number that is the policy's own, and 0 at first. */
  public static int mark(long location) {
    return extra(location) >>> MARK_SHIFT;
  }

  public static long withMark(long location, int mark) {
    return (location & ~((long) MAX_MARK << MARK_SHIFT)) | (long) mark << MARK_SHIFT;
  }

  static long pack(long offset, int extra) {
    return offset >>> OFFSET_SHIFT << EXTRA_BITS | extra(extra);
  }

  static int extra(long location) {
    return (int) location & ((1 << EXTRA_BITS) - 1);
  }
}
