package io.spillway.tiers.codec;

import java.nio.ByteBuffer;

/**
 * Converts between a user's value, its bytes on flash, and the <i>stored form</i> that the heap
 * tier holds: the value itself, a private copy, or its serialized bytes.
 */
public final class ValueCodec {
  private final Marshaller marshaller;
  private final boolean byValue;

  ValueCodec(Marshaller marshaller, boolean byValue) {
    this.marshaller = marshaller;
    this.byValue = byValue;
  }

  /** Returns the stored form of a value. By value, later changes to the value do not reach it. */
  public Object store(Object value) {
    if (!byValue || KeyCodec.isImmutable(value)) {
      return value;
    }
    return value instanceof byte[] bytes ? bytes.clone() : new Serialized(marshaller.write(value));
  }

  /** Returns what the user gets. By value, that is a fresh copy unless it is immutable. */
  public Object load(Object stored) {
    return byValue ? copyOut(stored) : stored;
  }

  private Object copyOut(Object stored) {
    if (stored instanceof Serialized serialized) {
      return marshaller.read(serialized.bytes);
    }
    return stored instanceof byte[] bytes ? bytes.clone() : stored;
  }

  /** Appends the bytes of a stored form. */
  public void encode(Object stored, ByteSink out) {
    if (!Builtins.tryWrite(stored, out)) {
      out.write(Builtins.OBJECT);
      out.write(stored instanceof Serialized form ? form.bytes : marshaller.write(stored));
    }
  }

  /** Returns the stored form that fills the rest of the buffer, whose position does not move. */
  public Object decode(ByteBuffer in) {
    if (Builtins.tag(in) != Builtins.OBJECT) {
      return Builtins.read(in);
    }
    byte[] bytes = Builtins.body(in);
    return byValue ? new Serialized(bytes) : marshaller.read(bytes);
  }

  /** Returns the heap bytes of a stored form where they are known for free, and otherwise 0. */
  public static int knownSize(Object stored) {
    if (stored instanceof byte[] bytes) {
      return 16 + bytes.length;
    } else if (stored instanceof String text) {
      return 40 + text.length();
    }
    return stored instanceof Serialized form ? 32 + form.bytes.length : 0;
  }

  private static final class Serialized {
    final byte[] bytes;

    Serialized(byte[] bytes) {
      this.bytes = bytes;
    }
  }
}
