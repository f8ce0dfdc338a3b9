package io.spillway.navy.engine;

import com.dynatrace.hash4j.hashing.Hasher64;
import com.dynatrace.hash4j.hashing.Hashing;

/** Arithmetic on hashes. Stored data depends on it, so it is the same in every version. */
public final class Hashes {
  private static final Hasher64 HASHER = Hashing.komihash5_0();

  private Hashes() {}

  public static long mix(long first, long second) {
    return HASHER.hashLongLongToLong(first, second);
  }

  /** Maps a hash onto 0 to {@code count - 1}, keeping the order of unsigned hashes. */
  public static int scale(long hash, int count) {
    return (int) (((hash >>> 32) * count) >>> 32);
  }
}
