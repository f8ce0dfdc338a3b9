package io.spillway.tiers.codec;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.UUID;

/**
 * The stored layout of keys and values, and the codecs for the classes that need no serializer.
 *
 * <pre>
 * | tag (1) | body, to the end of the record |
 *
 * LONG, DOUBLE                            8 bytes, little-endian like every number here
 * INTEGER, SHORT, CHARACTER, FLOAT        4 bytes
 * BYTE, BOOLEAN                           1 byte
 * UUID                                    high 8 bytes, low 8 bytes
 * LATIN1                                  a string, 1 byte a char
 * UTF16                                   any other string, 2 bytes a char, surrogates as they are
 * BYTES                                   a byte array
 * OBJECT                                  whatever the serializer wrote
 * SHARED_OBJECT                           the same, for a value that needed no copy
 * NULL_VALUE                              nothing: Spring's stand-in for null
 * FRAMEWORK_KEY, ARRAY                    see FrameworkKeyFormat
 * </pre>
 *
 * <p>Reads are absolute: they leave a buffer's position alone and ignore its byte order.
 */
final class Builtins {
  static final byte LONG = 1;
  static final byte INTEGER = 2;
  static final byte SHORT = 3;
  static final byte BYTE = 4;
  static final byte CHARACTER = 5;
  static final byte BOOLEAN = 6;
  static final byte FLOAT = 7;
  static final byte DOUBLE = 8;
  static final byte UUID_TAG = 9;
  static final byte LATIN1 = 10;
  static final byte UTF16 = 11;
  static final byte BYTES = 12;
  static final byte OBJECT = 13;
  static final byte SHARED_OBJECT = 14;
  static final byte NULL_VALUE = 15;
  static final byte FRAMEWORK_KEY = 16;
  static final byte ARRAY = 17;

  private Builtins() {}

  /** At least the bytes that {@link #tryWrite} writes, for the common classes; or else -1. */
  static long maxBytes(Object object) {
    if (object instanceof Long || object instanceof Integer) {
      return 1 + Long.BYTES;
    } else if (object instanceof byte[] bytes) {
      return 1L + bytes.length;
    } else if (object instanceof String text) {
      return 1 + 2L * text.length();
    }
    return object instanceof UUID ? 1 + 2 * Long.BYTES : -1;
  }

  /** Writes a tag and a body, or nothing at all if the class has no built-in codec. */
  static boolean tryWrite(Object object, ByteSink out) {
    if (object instanceof Long number) {
      out.write(LONG);
      out.writeLong(number);
    } else if (object instanceof byte[] bytes) {
      out.write(BYTES);
      out.write(bytes);
    } else if (object instanceof String text) {
      writeString(text, out);
    } else if (object instanceof Integer number) {
      out.write(INTEGER);
      out.writeInt(number);
    } else {
      return tryWriteRare(object, out);
    }
    return true;
  }

  private static boolean tryWriteRare(Object object, ByteSink out) {
    if (object instanceof UUID id) {
      out.write(UUID_TAG);
      out.writeLong(id.getMostSignificantBits());
      out.writeLong(id.getLeastSignificantBits());
    } else if (object instanceof Double number) {
      out.write(DOUBLE);
      out.writeLong(Double.doubleToRawLongBits(number));
    } else if (object instanceof Float number) {
      out.write(FLOAT);
      out.writeInt(Float.floatToRawIntBits(number));
    } else if (object instanceof Short number) {
      out.write(SHORT);
      out.writeInt(number);
    } else if (object instanceof Character character) {
      out.write(CHARACTER);
      out.writeInt(character);
    } else if (object instanceof Byte number) {
      out.write(BYTE);
      out.write(number);
    } else if (object instanceof Boolean flag) {
      out.write(BOOLEAN);
      out.write(flag ? 1 : 0);
    } else {
      return false;
    }
    return true;
  }

  private static void writeString(String text, ByteSink out) {
    int bits = 0;
    for (int i = 0; i < text.length(); i++) {
      bits |= text.charAt(i);
    }
    if (bits <= 0xFF) {
      out.write(LATIN1);
      out.writeLatin1(text);
    } else {
      out.write(UTF16);
      out.writeUtf16(text);
    }
  }

  /** Returns the tag of the record that fills the rest of the buffer. */
  static byte tag(ByteBuffer in) {
    if (!in.hasRemaining()) {
      throw new CodecException("Cannot read an empty record");
    }
    return in.get(in.position());
  }

  /** Returns a copy of the body of the record that fills the rest of the buffer. */
  static byte[] body(ByteBuffer in) {
    byte[] body = new byte[in.remaining() - 1];
    in.get(in.position() + 1, body);
    return body;
  }

  /** Reads the built-in record that fills the rest of the buffer. */
  static Object read(ByteBuffer in) {
    return switch (tag(in)) {
      case LONG -> Long.valueOf(longAt(in, fixed(in, 8)));
      case BYTES -> body(in);
      case LATIN1 -> readLatin1(in);
      case UTF16 -> readUtf16(in);
      case INTEGER -> Integer.valueOf(intAt(in, fixed(in, 4)));
      case UUID_TAG -> new UUID(longAt(in, fixed(in, 16)), longAt(in, in.position() + 9));
      case DOUBLE -> Double.valueOf(Double.longBitsToDouble(longAt(in, fixed(in, 8))));
      case FLOAT -> Float.valueOf(Float.intBitsToFloat(intAt(in, fixed(in, 4))));
      case SHORT -> Short.valueOf((short) intAt(in, fixed(in, 4)));
      case CHARACTER -> Character.valueOf((char) intAt(in, fixed(in, 4)));
      case BYTE -> Byte.valueOf(in.get(fixed(in, 1)));
      case BOOLEAN -> Boolean.valueOf(in.get(fixed(in, 1)) != 0);
      default -> throw malformed(in);
    };
  }

  static boolean holdsLong(ByteBuffer in, long value) {
    return tag(in) == LONG && longAt(in, fixed(in, 8)) == value;
  }

  static boolean holdsInt(ByteBuffer in, int value) {
    return tag(in) == INTEGER && intAt(in, fixed(in, 4)) == value;
  }

  static boolean holdsUuid(ByteBuffer in, UUID id) {
    return tag(in) == UUID_TAG
        && longAt(in, fixed(in, 16)) == id.getMostSignificantBits()
        && longAt(in, in.position() + 9) == id.getLeastSignificantBits();
  }

  static boolean holdsString(ByteBuffer in, String text) {
    byte tag = tag(in);
    int width = tag == LATIN1 ? 1 : 2;
    if ((tag != LATIN1 && tag != UTF16) || in.remaining() - 1 != (long) width * text.length()) {
      return false;
    }
    int at = in.position() + 1;
    for (int i = 0; i < text.length(); i++) {
      int stored = tag == LATIN1 ? in.get(at + i) & 0xFF : charAt(in, at + 2 * i);
      if (stored != text.charAt(i)) {
        return false;
      }
    }
    return true;
  }

  private static String readLatin1(ByteBuffer in) {
    if (in.hasArray()) {
      int at = in.arrayOffset() + in.position() + 1;
      return new String(in.array(), at, in.remaining() - 1, StandardCharsets.ISO_8859_1);
    }
    return new String(body(in), StandardCharsets.ISO_8859_1);
  }

  private static String readUtf16(ByteBuffer in) {
    char[] chars = new char[(in.remaining() - 1) / 2];
    in.slice(fixed(in, 2 * chars.length), 2 * chars.length)
        .order(ByteOrder.LITTLE_ENDIAN)
        .asCharBuffer()
        .get(chars);
    return new String(chars);
  }

  /** Returns the offset of a body that must be exactly this long. */
  private static int fixed(ByteBuffer in, int bodyBytes) {
    if (in.remaining() - 1 != bodyBytes) {
      throw malformed(in);
    }
    return in.position() + 1;
  }

  static CodecException malformed(ByteBuffer in) {
    return new CodecException(
        "Cannot read a record of " + in.remaining() + " bytes with tag " + tag(in));
  }

  private static int charAt(ByteBuffer in, int at) {
    return (in.get(at) & 0xFF) | (in.get(at + 1) & 0xFF) << 8;
  }

  static int intAt(ByteBuffer in, int at) {
    int value = in.getInt(at);
    return in.order() == ByteOrder.LITTLE_ENDIAN ? value : Integer.reverseBytes(value);
  }

  private static long longAt(ByteBuffer in, int at) {
    long value = in.getLong(at);
    return in.order() == ByteOrder.LITTLE_ENDIAN ? value : Long.reverseBytes(value);
  }
}
