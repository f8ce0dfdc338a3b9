package io.spillway.tiers.heap;

import io.spillway.tiers.codec.ValueCodec;
import java.util.function.ToLongBiFunction;

/**
 * The bound of a heap tier.
 *
 * @param weigher gives the bytes of a key and a stored value, with whatever overhead should count
 * @param sharesBudget whether the tier also draws on its manager's {@link HeapBudget}
 */
public record HeapLimit(
    long maxEntries,
    long maxBytes,
    ToLongBiFunction<Object, Object> weigher,
    boolean sharesBudget) {

  /**
   * What the tier itself spends on an entry: its node, and its place in the table and the ghosts.
   */
  public static final int ENTRY_OVERHEAD_BYTES = 96;

  private static final long NO_LIMIT = Long.MAX_VALUE;
  private static final ToLongBiFunction<Object, Object> KNOWN_SIZES = HeapLimit::knownSizes;

  public static HeapLimit entries(long entries) {
    return new HeapLimit(entries, NO_LIMIT, KNOWN_SIZES, false);
  }

  public static HeapLimit bytes(long bytes, ToLongBiFunction<Object, Object> weigher) {
    return new HeapLimit(NO_LIMIT, bytes, weigher, false);
  }

  /** The bound of a cache that was given none. */
  public static HeapLimit standard() {
    return new HeapLimit(10_000, NO_LIMIT, KNOWN_SIZES, true);
  }

  public static HeapLimit unbounded() {
    return entries(NO_LIMIT);
  }

  private static long knownSizes(Object key, Object value) {
    return (long) ValueCodec.knownSize(key) + ValueCodec.knownSize(value);
  }

  boolean isInBytes() {
    return maxBytes != NO_LIMIT;
  }

  int weigh(Object key, Object value) {
    long bytes = weigher.applyAsLong(key, value);
    if (bytes < 0) {
      throw new IllegalArgumentException("The weigher gave a negative weight: " + bytes);
    }
    return (int) Math.min(bytes, Integer.MAX_VALUE);
  }
}
