package io.spillway.navy.testing;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.US_ASCII;

import io.spillway.navy.engine.Item;
import java.nio.ByteBuffer;
import java.util.HexFormat;

/** For tests that pin a layout. Whoever has to change one must raise the format's version. */
public final class Golden {
  /** {@link #item} with no deadline. */
  public static final String ITEM = "0807060504030201 0d0c0b0a 02000c000000 6b79 76616c";

  private Golden() {}

  public static Item item(long deadline) {
    return new Item(0x0102030405060708L, 0x0a0b0c0d, deadline, ascii("ky"), ascii("val"));
  }

  /** The bytes of hexadecimal fields, which spaces may divide. */
  public static ByteBuffer bytes(String... fields) {
    String digits = String.join("", fields).replace(" ", "");
    return ByteBuffer.wrap(HexFormat.of().parseHex(digits)).order(LITTLE_ENDIAN);
  }

  private static ByteBuffer ascii(String text) {
    return ByteBuffer.wrap(text.getBytes(US_ASCII));
  }
}
