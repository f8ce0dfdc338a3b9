package io.spillway.navy.engine;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A key and a value, and their layout inside every engine. An item that an engine hands to a
 * callback views a pooled buffer, and is valid only until the callback returns.
 *
 * <pre>
 * 0      8           12        18
 * | hash | namespace | lengths | deadline, if flagged | key | value |
 *
 * lengths, 48 bits from the lowest: key (18), value (29), has a deadline (1). Little-endian.
 * </pre>
 *
 * @param deadline epoch milliseconds from which the item is expired, or {@link #NEVER}
 */
public record Item(long hash, int namespace, long deadline, ByteBuffer key, ByteBuffer value) {
  public static final long NEVER = Long.MAX_VALUE;

  private static final int KEY_BITS = 18;
  private static final int VALUE_BITS = 29;
  private static final long HAS_DEADLINE = 1L << (KEY_BITS + VALUE_BITS);

  private static final int NAMESPACE_AT = Long.BYTES;
  private static final int LENGTHS_AT = NAMESPACE_AT + Integer.BYTES;
  private static final int DEADLINE_AT = LENGTHS_AT + Integer.BYTES + Short.BYTES;

  public static final int MAX_KEY_BYTES = (1 << KEY_BITS) - 1;
  public static final int MIN_HEADER_BYTES = DEADLINE_AT;
  public static final int MAX_HEADER_BYTES = DEADLINE_AT + Long.BYTES;

  /** The size of the key and the value alone. */
  public int payloadBytes() {
    return key.remaining() + value.remaining();
  }

  public int sizeBytes() {
    return headerBytes(deadline != NEVER) + payloadBytes();
  }

  public boolean isExpired(long nowMillis) {
    return nowMillis >= deadline;
  }

  public boolean hasKey(Key wanted) {
    return hash == wanted.hash()
        && namespace == wanted.namespace().id()
        && wanted.matches(key.duplicate());
  }

  /** A copy, which outlives the buffer that this item views. */
  public Item copy() {
    return new Item(hash, namespace, deadline, copyOf(key), copyOf(value));
  }

  public Item withoutValue() {
    return new Item(hash, namespace, deadline, copyOf(key), ByteBuffer.allocate(0));
  }

  /** Appends this item to a little-endian buffer. */
  public void writeTo(ByteBuffer out) {
    writeHeaderTo(out);
    append(key, out);
    append(value, out);
  }

  /** Appends all that comes before the key to a little-endian buffer. */
  public void writeHeaderTo(ByteBuffer out) {
    long lengths =
        key.remaining()
            | (long) value.remaining() << KEY_BITS
            | (deadline == NEVER ? 0 : HAS_DEADLINE);
    out.putLong(hash).putInt(namespace).putInt((int) lengths).putShort((short) (lengths >>> 32));
    if (deadline != NEVER) {
      out.putLong(deadline);
    }
  }

  /** The hash that the header at this position claims, which nothing has verified. */
  public static long hashAt(ByteBuffer in, int at) {
    return in.getLong(at);
  }

  /** The size that the header at this position claims, which nothing has verified. */
  public static int sizeAt(ByteBuffer in, int at) {
    return size(lengthsAt(in, at));
  }

  /** Views the item at this position, or returns null if it claims to end beyond the limit. */
  public static @Nullable Item at(ByteBuffer in, int at) {
    if (in.limit() - at < MIN_HEADER_BYTES) {
      return null;
    }
    long lengths = lengthsAt(in, at);
    return size(lengths) > in.limit() - at ? null : view(in, at, lengths);
  }

  private static Item view(ByteBuffer in, int at, long lengths) {
    boolean hasDeadline = (lengths & HAS_DEADLINE) != 0;
    int keyAt = at + headerBytes(hasDeadline);
    return new Item(
        hashAt(in, at),
        in.getInt(at + NAMESPACE_AT),
        hasDeadline ? in.getLong(at + DEADLINE_AT) : NEVER,
        in.slice(keyAt, keyBytes(lengths)),
        in.slice(keyAt + keyBytes(lengths), valueBytes(lengths)));
  }

  private static ByteBuffer copyOf(ByteBuffer bytes) {
    return ByteBuffer.allocate(bytes.remaining()).put(bytes.duplicate()).flip();
  }

  private static void append(ByteBuffer from, ByteBuffer out) {
    out.put(out.position(), from, from.position(), from.remaining());
    out.position(out.position() + from.remaining());
  }

  private static long lengthsAt(ByteBuffer in, int at) {
    return Integer.toUnsignedLong(in.getInt(at + LENGTHS_AT))
        | Short.toUnsignedLong(in.getShort(at + LENGTHS_AT + Integer.BYTES)) << 32;
  }

  private static int size(long lengths) {
    return headerBytes((lengths & HAS_DEADLINE) != 0) + keyBytes(lengths) + valueBytes(lengths);
  }

  private static int headerBytes(boolean hasDeadline) {
    return hasDeadline ? MAX_HEADER_BYTES : MIN_HEADER_BYTES;
  }

  private static int keyBytes(long lengths) {
    return (int) lengths & MAX_KEY_BYTES;
  }

  private static int valueBytes(long lengths) {
    return (int) (lengths >>> KEY_BITS) & ((1 << VALUE_BITS) - 1);
  }
}
