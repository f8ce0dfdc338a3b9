package io.spillway.bench.workload;

import java.util.Arrays;
import java.util.Random;
import org.apache.commons.math3.distribution.ZipfDistribution;
import org.apache.commons.math3.random.Well19937c;
import org.jspecify.annotations.Nullable;

/** Keys and values that are the same in every run, and cheap to make and to check. */
public final class Data {
  /** What Spillway stores beside such a value: header, key, type tags and checksum. No padding. */
  public static final int ENTRY_OVERHEAD_BYTES = 32;

  private static final int SEED = 107;
  private static final int MAX_VALUE_BYTES = 1 << 20;
  private static final int OFFSET_BITS = 16;
  private static final byte[] NOISE = new byte[(1 << OFFSET_BITS) + MAX_VALUE_BYTES];

  static {
    new Random(SEED).nextBytes(NOISE);
  }

  private Data() {}

  /** Scatters indexes over all longs, one to one. */
  static long key(int index) {
    long key = (index + 1L) * 0x9E3779B97F4A7C15L;
    return key ^ (key >>> 29);
  }

  /** A value is its key, then a stretch of noise that the key chooses. */
  public static byte[] value(long key, int lengthBytes) {
    byte[] value = Arrays.copyOfRange(NOISE, offset(key), offset(key) + lengthBytes);
    for (int i = 0; i < Long.BYTES; i++) {
      value[i] = (byte) (key >>> (8 * i));
    }
    return value;
  }

  /** Returns false for a miss, and throws if any byte of a hit is wrong. */
  public static boolean isHit(long key, int lengthBytes, byte @Nullable [] value) {
    if (value == null) {
      return false;
    }
    int from = offset(key);
    boolean right =
        Arrays.equals(
            value, Long.BYTES, value.length, NOISE, from + Long.BYTES, from + lengthBytes);
    for (int i = 0; i < Long.BYTES; i++) {
      right &= value[i] == (byte) (key >>> (8 * i));
    }
    if (!right) {
      throw new IllegalStateException("The cache returned wrong bytes for the key " + key);
    }
    return true;
  }

  /** Draws indexes ahead of time, so that drawing is not measured. */
  static int[] zipf(int keys, double exponent, int draws) {
    int[] ranks = new ZipfDistribution(new Well19937c(SEED), keys, exponent).sample(draws);
    Arrays.setAll(ranks, i -> ranks[i] - 1);
    return ranks;
  }

  private static int offset(long key) {
    return (int) (key >>> (Long.SIZE - OFFSET_BITS));
  }
}
