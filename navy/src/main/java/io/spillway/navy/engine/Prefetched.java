package io.spillway.navy.engine;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * Bytes that were read ahead of a lookup, and may be out of date or damaged. The lookup starts from
 * the index as any other does, and takes them only if they are from the place that it would have
 * read and pass the check that it would have made. Otherwise it reads for itself. So reading ahead
 * decides nothing, and adds no race.
 */
public final class Prefetched {
  public static final Prefetched NONE = new Prefetched(null, 0, new byte[0]);

  private final @Nullable Extent extent;
  private final long offset;
  private final byte[] bytes;

  Prefetched(@Nullable Extent extent, long offset, byte[] bytes) {
    this.extent = extent;
    this.offset = offset;
    this.bytes = bytes;
  }

  /** Returns the bytes in a little-endian buffer, or null if they are from another place. */
  public @Nullable ByteBuffer at(Extent wanted, long wantedOffset) {
    return wanted.equals(extent) && wantedOffset == offset
        ? ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN)
        : null;
  }
}
