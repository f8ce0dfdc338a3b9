package io.spillway.navy.engine;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.nio.ByteBuffer;

/** Where one {@link Durable} part records its state: the journal, or a checkpoint. */
@FunctionalInterface
public interface Log {

  /** Stands in until the journal is open. */
  Log NONE = (type, payload) -> {};

  int MAX_PAYLOAD_BYTES = 0xffff * Long.BYTES;

  /**
   * Appends a record.
   *
   * @param type from 0 to 15, with a meaning that is the part's own
   * @param payload from {@link #payload}, filled up to its position. It is read back padded with
   *     zeros to a multiple of 8 bytes
   */
  void append(int type, ByteBuffer payload);

  static ByteBuffer payload(int maxBytes) {
    return ByteBuffer.allocate(maxBytes).order(LITTLE_ENDIAN);
  }
}
