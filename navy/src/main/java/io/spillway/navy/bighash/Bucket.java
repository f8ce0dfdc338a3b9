package io.spillway.navy.bighash;

import io.spillway.navy.engine.Item;
import io.spillway.navy.engine.Key;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * A bucket on the device.
 *
 * <pre>
 * 0          4            8     12                    end
 * | checksum | generation | end | items, oldest first | zeros |
 * </pre>
 *
 * The checksum is the CRC32C of the bytes from the generation to the end. Every write takes a new
 * generation, which memory keeps too, so an intact bucket from before a lost write does not pass.
 */
final class Bucket {
  private static final int CHECKSUM_AT = 0;
  private static final int GENERATION_AT = CHECKSUM_AT + Integer.BYTES;
  private static final int END_AT = GENERATION_AT + Integer.BYTES;
  static final int HEADER_BYTES = END_AT + Integer.BYTES;

  private static final byte[] ZEROS = new byte[64 << 10];

  private Bucket() {}

  /** Fills the buffer, from zero to its limit, with a bucket of items that fit. */
  static void write(ByteBuffer out, int generation, List<Item> items) {
    out.position(HEADER_BYTES);
    items.forEach(item -> item.writeTo(out));
    int end = out.position();
    out.put(ZEROS, 0, out.remaining()).position(0);
    out.putInt(GENERATION_AT, generation).putInt(END_AT, end);
    out.putInt(CHECKSUM_AT, checksum(out, end));
  }

  /** Whether the bucket is intact and of this generation. If so, the limit is now its end. */
  static boolean verify(ByteBuffer in, int generation) {
    int end = in.getInt(END_AT);
    if (in.getInt(GENERATION_AT) != generation
        || end < HEADER_BYTES
        || end > in.limit()
        || in.getInt(CHECKSUM_AT) != checksum(in, end)) {
      return false;
    }
    in.limit(end);
    return true;
  }

  /** The key's item in a verified bucket. */
  static @Nullable Item find(ByteBuffer in, Key key) {
    for (int at = HEADER_BYTES; in.limit() - at >= Item.MIN_HEADER_BYTES; ) {
      if (Item.hashAt(in, at) == key.hash()) {
        Item item = Item.at(in, at);
        if (item != null && item.hasKey(key)) {
          return item;
        }
      }
      at += Item.sizeAt(in, at);
    }
    return null;
  }

  /** The items of a verified bucket, oldest first. */
  static List<Item> items(ByteBuffer in) {
    List<Item> items = new ArrayList<>();
    int at = HEADER_BYTES;
    for (Item item = Item.at(in, at); item != null; item = Item.at(in, at)) {
      items.add(item);
      at += Item.sizeAt(in, at);
    }
    return items;
  }

  private static int checksum(ByteBuffer bucket, int end) {
    var crc = new CRC32C();
    crc.update(bucket.slice(GENERATION_AT, end - GENERATION_AT));
    return (int) crc.getValue();
  }
}
