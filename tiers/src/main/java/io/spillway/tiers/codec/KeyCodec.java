package io.spillway.tiers.codec;

import com.dynatrace.hash4j.hashing.Hasher64;
import com.dynatrace.hash4j.hashing.Hashing;
import java.nio.ByteBuffer;
import java.util.UUID;

/** Hashes, writes, reads and copies keys. No method moves the position of a buffer. */
public final class KeyCodec {
  private static final Hasher64 HASHER = Hashing.komihash5_0();

  private final Marshaller java;

  KeyCodec(Marshaller java) {
    this.java = java;
  }

  /** Returns a well-mixed hash that equal keys share. Bit 0 is set if the key is opaque. */
  public static long hash(Object key) {
    if (key instanceof Long number) {
      return HASHER.hashLongLongToLong(Builtins.LONG, number) & ~1L;
    } else if (key instanceof Integer number) {
      return HASHER.hashLongLongToLong(Builtins.INTEGER, number) & ~1L;
    } else if (key instanceof String text) {
      return HASHER.hashCharsToLong(text) & ~1L;
    }
    return HASHER.hashLongLongToLong(Builtins.OBJECT, key.hashCode()) | 1L;
  }

  /** Tells whether a hash rests on {@code hashCode()}, so that unequal keys may well share it. */
  public static boolean isOpaque(long hash) {
    return (hash & 1) != 0;
  }

  /** Tells whether a key is known never to change. */
  public static boolean isImmutable(Object key) {
    return key instanceof Long || key instanceof String || key instanceof Integer;
  }

  /** Appends a key. Equal keys need not have equal bytes. */
  public void encode(Object key, ByteSink out) {
    if (!Builtins.tryWrite(key, out)) {
      out.write(Builtins.OBJECT);
      out.write(java.write(key));
    }
  }

  /** Reads the key that fills the rest of the buffer, and keeps no reference to the buffer. */
  public Object decode(ByteBuffer in) {
    return Builtins.tag(in) == Builtins.OBJECT ? java.read(Builtins.body(in)) : Builtins.read(in);
  }

  /** Tells whether the key equals the one that fills the rest of the buffer. */
  public boolean matches(Object key, ByteBuffer in) {
    if (key instanceof Long number) {
      return Builtins.holdsLong(in, number);
    } else if (key instanceof String text) {
      return Builtins.holdsString(in, text);
    } else if (key instanceof Integer number) {
      return Builtins.holdsInt(in, number);
    } else if (key instanceof UUID id) {
      return Builtins.holdsUuid(in, id);
    }
    return key.equals(decode(in));
  }

  /** Returns the key itself if it is immutable, and otherwise a private copy. */
  public Object copy(Object key) {
    return isImmutable(key) ? key : java.read(java.write(key));
  }
}
