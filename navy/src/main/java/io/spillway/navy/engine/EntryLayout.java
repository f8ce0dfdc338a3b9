package io.spillway.navy.engine;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.nio.ByteBuffer;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * An entry of BlockCache or SlabCache. In a region, entries follow each other from its first byte.
 *
 * <pre>
 * | item | checksum (4) | zeros, to the engine's alignment | in a region, perhaps padding |
 * </pre>
 *
 * The checksum is the item's CRC32C, salted with a number for this use of the space, and the
 * entry's offset. So an intact entry from a former use, or from another place, does not pass: lost
 * and misdirected writes look like any other damage.
 */
public final class EntryLayout {
  public static final int CHECKSUM_BYTES = Integer.BYTES;

  private static final int MAX_PADDING_BYTES = 128;
  private static final int BLOCK_BYTES = 4096;
  private static final int BYTES_PER_PADDING_BYTE = 32;

  /**
   * An entry of a region, as far as it can be made before its place is known.
   *
   * @param bytes its size, before any padding
   */
  public record Frame(Item item, ByteBuffer header, CRC32C crc, int bytes) {

    public static Frame of(Item item, int alignmentBytes) {
      ByteBuffer header = ByteBuffer.allocate(Item.MAX_HEADER_BYTES).order(LITTLE_ENDIAN);
      item.writeHeaderTo(header);
      var crc = new CRC32C();
      crc.update(header.flip().duplicate());
      crc.update(item.key().duplicate());
      crc.update(item.value().duplicate());
      return new Frame(item, header, crc, entryBytes(item.sizeBytes(), alignmentBytes));
    }

    /** Its bytes, up to where the next entry begins. */
    public ByteBuffer[] partsAt(long sequence, long offset) {
      ByteBuffer trailer = ByteBuffer.allocate(paddedBytes(offset, bytes) - item.sizeBytes());
      trailer.order(LITTLE_ENDIAN).putInt(0, checksum(crc, sequence, offset));
      return new ByteBuffer[] {header, item.key(), item.value(), trailer};
    }
  }

  private EntryLayout() {}

  /** The space that an item of this size takes. The alignment is a power of two. */
  public static int entryBytes(int itemBytes, int alignmentBytes) {
    return (itemBytes + CHECKSUM_BYTES + alignmentBytes - 1) & -alignmentBytes;
  }

  /**
   * The distance from an entry at this offset in a region to the next. One that ends just short of
   * a block is padded to it, so that entries of almost a block's size do not each straddle two.
   */
  public static int paddedBytes(long offset, int entryBytes) {
    int gap = (int) -(offset + entryBytes) & (BLOCK_BYTES - 1);
    return gap <= Math.min(MAX_PADDING_BYTES, entryBytes / BYTES_PER_PADDING_BYTE)
        ? entryBytes + gap
        : entryBytes;
  }

  private static int checksum(CRC32C ofItem, long sequence, long offset) {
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
