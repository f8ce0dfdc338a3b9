package io.spillway.navy.blockcache;

import io.spillway.navy.engine.Hashes;
import io.spillway.navy.engine.Item;
import java.nio.ByteBuffer;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * An entry in a region. Entries follow each other from the region's first byte.
 *
 * <pre>
 * | item | checksum (4) | zeros, to the index's alignment |
 * </pre>
 *
 * The checksum is the item's CRC32C, salted with the region's sequence number and the entry's
 * offset. So an intact entry from the region's former life, or from another place, does not pass:
 * lost and misdirected writes look like any other damage.
 */
final class EntryLayout {
  static final int CHECKSUM_BYTES = Integer.BYTES;

  private EntryLayout() {}

  /** The space that an item of this size takes. The alignment is a power of two. */
  static int entryBytes(int itemBytes, int alignmentBytes) {
    return (itemBytes + CHECKSUM_BYTES + alignmentBytes - 1) & -alignmentBytes;
  }

  static int checksum(CRC32C ofItem, long sequence, long offset) {
    return (int) (ofItem.getValue() ^ Hashes.mix(sequence, offset));
  }

  /** Views the item of the entry at this position, or returns null if it is damaged. */
  static @Nullable Item verify(ByteBuffer in, int at, long sequence, long offset) {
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
