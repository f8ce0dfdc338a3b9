package io.spillway.tiers.codec;

import com.dynatrace.hash4j.hashing.Hasher64;
import com.dynatrace.hash4j.hashing.Hashing;

/**
 * The steps from which a key's hash is built. Hashes are stored, so none of this may change.
 *
 * <p>A hash starts from the seed of its shape and takes in one word at a time. Bit 0 stays out of
 * the mixing: it is set once any part was opaque.
 */
final class Hashes {
  static final long OPAQUE = 1;

  // Separate seeds, so that no string or byte array can spell out the input of another step.
  private static final Hasher64 WORDS = Hashing.komihash5_0(1);
  private static final Hasher64 CHARS = Hashing.komihash5_0(2);
  private static final Hasher64 BYTES = Hashing.komihash5_0(3);

  private Hashes() {}

  /** Returns the starting point for the shape with this name. */
  static long seed(String shape) {
    return word(0, text(shape));
  }

  static long text(String text) {
    return CHARS.hashCharsToLong(text) & ~OPAQUE;
  }

  /** Takes in 64 bits of data. */
  static long word(long hash, long word) {
    return (WORDS.hashLongLongToLong(hash, word) & ~OPAQUE) | (hash & OPAQUE);
  }

  static long words(long hash, long first, long second) {
    return word(word(hash, first), second);
  }

  static long bytes(long hash, byte[] bytes) {
    return word(hash, BYTES.hashBytesToLong(bytes));
  }

  /** Takes in the hash of a part, which makes the whole opaque if the part is. */
  static long part(long hash, long part) {
    return word(hash, part) | (part & OPAQUE);
  }

  /** Adds the hash of a part to a total that does not depend on the order of the parts. */
  static long unordered(long total, long part) {
    return (total + (part & ~OPAQUE)) | (part & OPAQUE);
  }
}
