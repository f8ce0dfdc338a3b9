package io.spillway.navy.engine;

import java.nio.ByteBuffer;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * An entry of BlockCache or SlabCache. In a region, entries follow each other from its first byte.
 *
 * <pre>
 * | item | checksum (4) | zeros, to the engine's alignment |
 * </pre>
 *
 * The checksum is the item's CRC32C, salted with a number for this use of the space, and the
 * entry's offset. So an intact entry from a former use, or from another place, does not pass: lost
 * and misdirected writes look like any other damage.
 */
public final class EntryLayout {
  public static final int CHECKSUM_BYTES = Integer.BYTES;

  private EntryLayout() {}

  /** The space that an item of this size takes. The alignment is a power of two. */
  public static int entryBytes(int itemBytes, int alignmentBytes) {
    return (itemBytes + CHECKSUM_BYTES + alignmentBytes - 1) & -alignmentBytes;
  }

  public static int checksum(CRC32C ofItem, long sequence, long offset) {
    return (int) (ofItem.getValue() ^ Hashes.mix(sequence, offset));
  }

  /** Fills a buffer, from zero to its limit, with an entry. */
  public static void write(ByteBuffer out, Item item, long sequence, long offset) {
    item.writeTo(out);
    var crc = new CRC32C();
    crc.update(out.slice(0, out.position()));
    out.putInt(checksum(crc, sequence, offset));
    while (out.hasRemaining()) {
      out.put((byte) 0);
    }
    out.position(0);
  }

  /** Views the item of the entry at this position, or returns null if it is damaged. */
  public static @Nullable Item verify(ByteBuffer in, int at, long sequence, long offset) {
    Item item = Item.at(in, at);
    int itemBytes = item == null ? 0 : Item.sizeAt(in, at);
    if (item == null || in.limit() - at - itemBytes < CHECKSUM_BYTES) {
      return null;
    }
    var crc = new CRC32C();
    crc.update(in.slice(at, itemBytes));
    return in.getInt(at + itemBytes) == checksum(crc, sequence, offset) ? item : null;
  }
}
