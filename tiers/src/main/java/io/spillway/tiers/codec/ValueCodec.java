package io.spillway.tiers.codec;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Converts between a user's value, its bytes on flash, and the <i>stored form</i> that the heap
 * tier holds. Every failure is a {@link CodecException}.
 *
 * <p>By reference, the stored form is the value. By value, it is the value only where sharing is
 * safe; a byte array is a clone, and anything else is held as its serialized bytes. So what a read
 * must do follows from the stored form's class alone.
 */
public final class ValueCodec {
  private static final class Serialized {
    final byte[] bytes;

    Serialized(byte[] bytes) {
      this.bytes = bytes;
    }
  }

  private final BoundFormat objects;
  private final boolean byValue;

  /** Spring's singleton, found on first use. Threads that race find the same one. */
  private volatile @Nullable Object nullValue;

  ValueCodec(BoundFormat objects, boolean byValue) {
    this.objects = objects;
    this.byValue = byValue;
  }

  /** Tells whether values are copied on their way in and out, unless sharing is safe. */
  public boolean isByValue() {
    return byValue;
  }

  /** Returns the stored form of a value. By value, later changes to the value do not reach it. */
  public Object store(Object value) {
    return byValue ? copyIn(value) : value;
  }

  /** Returns what the user gets. By value, that is a fresh copy unless sharing is safe. */
  public Object load(Object stored) {
    return byValue ? copyOut(stored) : stored;
  }

  /** Like {@link #load}, for a stored form that nobody else has, and nobody will use again. */
  public Object take(Object stored) {
    return stored instanceof byte[] ? stored : load(stored);
  }

  private Object copyIn(Object value) {
    if (value instanceof byte[] bytes) {
      return bytes.clone();
    }
    return isShareable(value) ? value : new Serialized(objects.write(value));
  }

  private Object copyOut(Object stored) {
    if (stored instanceof Serialized serialized) {
      return objects.read(serialized.bytes);
    }
    return stored instanceof byte[] bytes ? bytes.clone() : stored;
  }

  private boolean isShareable(Object value) {
    return Immutables.test(value, objects.format() instanceof JavaFormat)
        || FrameworkValues.isHibernateEntry(value);
  }

  /** Appends the bytes of a stored form, or nothing if it fails. */
  public void encode(Object stored, ByteSink out) {
    if (Builtins.tryWrite(stored, out)) {
      return;
    }
    if (stored instanceof Serialized serialized) {
      append(Builtins.OBJECT, serialized.bytes, out);
    } else if (FrameworkValues.isNullValue(stored.getClass())) {
      out.write(Builtins.NULL_VALUE);
    } else {
      append(byValue ? Builtins.SHARED_OBJECT : Builtins.OBJECT, objects.write(stored), out);
    }
  }

  private static void append(byte tag, byte[] body, ByteSink out) {
    out.write(tag);
    out.write(body);
  }

  /** Returns the stored form that fills the rest of the buffer, whose position does not move. */
  public Object decode(ByteBuffer in) {
    return switch (Builtins.tag(in)) {
      case Builtins.OBJECT -> decodeObject(Builtins.body(in));
      case Builtins.SHARED_OBJECT -> decodeShared(Builtins.body(in));
      case Builtins.NULL_VALUE -> nullValue();
      default -> Builtins.read(in);
    };
  }

  private Object decodeObject(byte[] bytes) {
    return byValue ? new Serialized(bytes) : objects.read(bytes);
  }

  private Object decodeShared(byte[] bytes) {
    Object value = objects.read(bytes);
    // A serializer may bring an immutable list back as an ArrayList.
    return !byValue || isShareable(value) ? value : new Serialized(bytes);
  }

  private Object nullValue() {
    Object instance = nullValue;
    if (instance == null) {
      instance = FrameworkValues.nullValue(objects.loader());
      nullValue = instance;
    }
    return instance;
  }

  /**
   * Returns at least the bytes that a key or a stored form is encoded in, if encoding it is a plain
   * copy that runs no serializer; and otherwise -1.
   */
  public static long flatBytes(Object stored) {
    return Builtins.maxBytes(stored instanceof Serialized serialized ? serialized.bytes : stored);
  }

  /** Returns the heap bytes of a stored form where they are known for free, and otherwise 0. */
  public static int knownSize(Object stored) {
    long bytes =
        stored instanceof Serialized serialized
            ? Footprints.ofObject(Footprints.REFERENCE) + Footprints.ofFlat(serialized.bytes)
            : Footprints.ofFlat(stored);
    return (int) Math.min(bytes, Integer.MAX_VALUE);
  }

  /**
   * Returns for how many milliseconds from now a stored form must not leave the heap. That is 0,
   * except for Hibernate's soft locks: it changes them in place, and losing one lets a concurrent
   * reader cache the old row.
   */
  public static long holdMillis(Object stored) {
    return FrameworkValues.lockMillis(stored);
  }
}
