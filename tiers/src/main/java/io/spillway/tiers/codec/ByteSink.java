package io.spillway.tiers.codec;

import java.io.OutputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Objects;

/** Growable heap bytes, meant to be reused by one thread. Numbers are written little-endian. */
public final class ByteSink extends OutputStream {
  private static final int INITIAL_BYTES = 256;
  private static final int MAX_KEPT_BYTES = 1 << 20;
  private static final int MAX_BYTES = Integer.MAX_VALUE - 8;
  private static final VarHandle INT =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
  private static final VarHandle LONG =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private byte[] bytes = new byte[INITIAL_BYTES];
  private int size;

  /** Empties the sink, and lets go of an array that one large value made grow past 1 MB. */
  public void reset() {
    size = 0;
    if (bytes.length > MAX_KEPT_BYTES) {
      bytes = new byte[INITIAL_BYTES];
    }
  }

  /** Returns the number of bytes written since the last reset. */
  public int size() {
    return size;
  }

  /** Returns a little-endian view of a range, from position 0, valid until the next reset. */
  public ByteBuffer view(int from, int to) {
    Objects.checkFromToIndex(from, to, size);
    return ByteBuffer.wrap(bytes, from, to - from).slice().order(ByteOrder.LITTLE_ENDIAN);
  }

  @Override
  public void write(int value) {
    int at = claim(1);
    bytes[at] = (byte) value;
  }

  @Override
  public void write(byte[] source) {
    write(source, 0, source.length);
  }

  @Override
  public void write(byte[] source, int offset, int length) {
    Objects.checkFromIndexSize(offset, length, source.length);
    int at = claim(length);
    System.arraycopy(source, offset, bytes, at, length);
  }

  void writeInt(int value) {
    int at = claim(Integer.BYTES);
    INT.set(bytes, at, value);
  }

  void writeLong(long value) {
    int at = claim(Long.BYTES);
    LONG.set(bytes, at, value);
  }

  /** Overwrites four bytes written earlier, for a length that was not known then. */
  void setInt(int at, int value) {
    INT.set(bytes, at, value);
  }

  @SuppressWarnings("deprecation") // The only way to copy a string's bytes without a temporary.
  void writeLatin1(String text) {
    int at = claim(text.length());
    text.getBytes(0, text.length(), bytes, at);
  }

  void writeUtf16(String text) {
    int at = claim(2L * text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      bytes[at + 2 * i] = (byte) c;
      bytes[at + 2 * i + 1] = (byte) (c >> 8);
    }
  }

  byte[] toByteArray() {
    return Arrays.copyOf(bytes, size);
  }

  /** Returns the offset of {@code length} new bytes. May replace the array, so call it first. */
  private int claim(long length) {
    int at = size;
    long end = at + length;
    if (end > bytes.length) {
      grow(end);
    }
    size = (int) end;
    return at;
  }

  private void grow(long needed) {
    if (needed > MAX_BYTES) {
      throw new CodecException("A key or value takes more than 2 GB when serialized");
    }
    bytes = Arrays.copyOf(bytes, (int) Math.min(MAX_BYTES, Math.max(needed, 2L * bytes.length)));
  }
}
