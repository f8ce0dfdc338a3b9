package io.spillway.navy.journal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;

/** Byte arrays and strings in a record: a length of 4 bytes, then the bytes, or UTF-8. */
public final class Payloads {
  private Payloads() {}

  public static int maxBytes(String... strings) {
    int bytes = 0;
    for (String string : strings) {
      bytes += Integer.BYTES + 3 * string.length();
    }
    return bytes;
  }

  public static ByteBuffer putBytes(ByteBuffer out, byte[] bytes) {
    return out.putInt(bytes.length).put(bytes);
  }

  public static ByteBuffer putString(ByteBuffer out, String string) {
    return putBytes(out, string.getBytes(UTF_8));
  }

  public static byte[] getBytes(ByteBuffer in) {
    int length = in.getInt();
    if (length < 0 || length > in.remaining()) {
      throw new IllegalArgumentException("A record claims a field of " + length + " bytes");
    }
    byte[] bytes = new byte[length];
    in.get(bytes);
    return bytes;
  }

  public static String getString(ByteBuffer in) {
    return new String(getBytes(in), UTF_8);
  }
}
