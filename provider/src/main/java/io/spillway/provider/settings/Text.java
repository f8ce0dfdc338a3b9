package io.spillway.provider.settings;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;

/** Removes what editors add to text and people do not see. */
final class Text {
  /** Stands in decoded text for bytes that were not valid. */
  static final char UNDECODABLE = 0xFFFD;

  private static final char DOS_END_OF_FILE = 0x1A;

  private Text() {}

  /** Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. */
  static String decode(byte[] bytes) {
    return new String(bytes, charsetOf(bytes));
  }

  /** Without a mark, zero bytes tell the width and the order: a settings file starts in ASCII. */
  private static Charset charsetOf(byte[] bytes) {
    if (bytes.length >= 4 && bytes[0] == 0 && bytes[1] == 0) {
      return Charset.forName("UTF-32BE");
    } else if (bytes.length >= 4 && bytes[2] == 0 && bytes[3] == 0) {
      return Charset.forName("UTF-32LE");
    } else if (bytes.length >= 2 && (bytes[0] == 0 || bytes[0] == (byte) 0xFE)) {
      return UTF_16BE;
    } else if (bytes.length >= 2 && (bytes[1] == 0 || bytes[0] == (byte) 0xFF)) {
      return UTF_16LE;
    }
    return UTF_8;
  }

  /** Strips spaces of any width, byte-order marks and the like from both ends. */
  static String trim(String text) {
    int start = 0;
    int end = text.length();
    while (start < end && isInvisible(text.charAt(start))) {
      start++;
    }
    while (start < end && isInvisible(text.charAt(end - 1))) {
      end--;
    }
    return text.substring(start, end);
  }

  /** Trims, and takes off one pair of quotes around the whole. */
  static String unquote(String text) {
    String trimmed = trim(text);
    return isQuoted(trimmed) ? trimmed.substring(1, trimmed.length() - 1) : trimmed;
  }

  static boolean isQuoted(String text) {
    return (text.startsWith("\"") || text.startsWith("'"))
        && text.indexOf(text.charAt(0), 1) == text.length() - 1;
  }

  private static boolean isInvisible(char c) {
    return Character.isWhitespace(c)
        || Character.isSpaceChar(c)
        || Character.getType(c) == Character.FORMAT
        || c == DOS_END_OF_FILE;
  }
}
