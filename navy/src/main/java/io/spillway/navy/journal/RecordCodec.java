package io.spillway.navy.journal;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.spillway.navy.engine.Hashes;
import io.spillway.navy.engine.Log;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.CRC32C;

/**
 * A stream of records, as the journal and the checkpoint both hold. Not thread-safe.
 *
 * <pre>
 * 0          4                                6                8
 * | checksum | channel (12 bits), type (4)    | payload words  | payload, padded to 8 bytes |
 * </pre>
 *
 * Little-endian. The checksum is the CRC32C of the rest, salted with the stream and the position in
 * it, so a record from another stream or an earlier lap of the ring does not pass.
 */
final class RecordCodec {
  static final int MAX_CHANNEL = (1 << 12) - 1;

  private static final int KIND_AT = Integer.BYTES;
  private static final int WORDS_AT = KIND_AT + Short.BYTES;
  private static final int HEADER_BYTES = WORDS_AT + Short.BYTES;
  private static final int TYPE_BITS = 4;

  private final long salt;
  private long position;
  private byte[] bytes = new byte[64];
  private ByteBuffer view = ByteBuffer.wrap(bytes).order(LITTLE_ENDIAN);

  RecordCodec(long salt, long position) {
    this.salt = salt;
    this.position = position;
  }

  /** The end of the last record that was placed or decoded. */
  long position() {
    return position;
  }

  /** Encodes a record, all but its salt. That takes no stream, and so none of a stream's locks. */
  static byte[] encode(int channel, int type, ByteBuffer payload) {
    int payloadBytes = payload.position();
    if (payloadBytes > Log.MAX_PAYLOAD_BYTES) {
      throw new IllegalArgumentException("A record cannot hold " + payloadBytes + " bytes");
    }
    int words = (payloadBytes + Long.BYTES - 1) / Long.BYTES;
    byte[] record = new byte[HEADER_BYTES + words * Long.BYTES];
    payload.get(0, record, HEADER_BYTES, payloadBytes);
    ByteBuffer.wrap(record)
        .order(LITTLE_ENDIAN)
        .putShort(KIND_AT, (short) (channel << TYPE_BITS | type))
        .putShort(WORDS_AT, (short) words)
        .putInt(0, crc(record, record.length));
    return record;
  }

  /** Salts an encoded record for its position in a stream. */
  static void place(byte[] record, long salt, long position) {
    ByteBuffer view = ByteBuffer.wrap(record).order(LITTLE_ENDIAN);
    view.putInt(0, salted(view.getInt(0), salt, position));
  }

  /** Salts an encoded record as the next in this stream, and returns it. */
  byte[] placeNext(byte[] record) {
    place(record, salt, position);
    position += record.length;
    return record;
  }

  /** Reads the next record, whose payload is valid until the next call. */
  LogRecord decode(DataInputStream in) throws IOException {
    in.readFully(bytes, 0, HEADER_BYTES);
    int length = reserve(Short.toUnsignedInt(view.getShort(WORDS_AT)));
    in.readFully(bytes, HEADER_BYTES, length - HEADER_BYTES);
    if (view.getInt(0) != salted(crc(bytes, length), salt, position)) {
      throw new IOException("the record at byte " + position + " is damaged");
    }
    position += length;
    int kind = Short.toUnsignedInt(view.getShort(KIND_AT));
    ByteBuffer payload = view.slice(HEADER_BYTES, length - HEADER_BYTES).order(LITTLE_ENDIAN);
    return new LogRecord(kind >>> TYPE_BITS, kind & ((1 << TYPE_BITS) - 1), payload);
  }

  private int reserve(int words) {
    int length = HEADER_BYTES + words * Long.BYTES;
    if (length > bytes.length) {
      bytes = Arrays.copyOf(bytes, length);
      view = ByteBuffer.wrap(bytes).order(LITTLE_ENDIAN);
    }
    return length;
  }

  private static int crc(byte[] record, int length) {
    var crc = new CRC32C();
    crc.update(record, KIND_AT, length - KIND_AT);
    return (int) crc.getValue();
  }

  private static int salted(int crc, long salt, long position) {
    return crc ^ (int) Hashes.mix(salt, position);
  }
}
