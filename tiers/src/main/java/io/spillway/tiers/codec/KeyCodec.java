package io.spillway.tiers.codec;

import java.nio.ByteBuffer;
import java.util.UUID;
import java.util.function.Consumer;

/**
 * Hashes, writes, reads and copies keys. No method moves the position of a buffer or keeps it, and
 * every failure is a {@link CodecException}.
 */
public final class KeyCodec {
  private final BoundFormat java;
  private final FrameworkKeyFormat frameworkKeys;

  KeyCodec(BoundFormat java) {
    this.java = java;
    this.frameworkKeys = new FrameworkKeyFormat(this, java.loader());
  }

  /**
   * Returns a well-mixed hash that equal keys share. Unless it {@linkplain #isOpaque is opaque}, it
   * is the same in every JVM, and unequal keys share it only by a chance of one in 2<sup>63</sup>.
   */
  public static long hash(Object key) {
    if (key instanceof Long number) {
      return KeyHasher.ofLong(number);
    }
    try {
      return KeyHasher.of(key);
    } catch (Throwable t) {
      throw CodecException.of("Cannot hash " + key.getClass().getName(), t);
    }
  }

  /** Tells whether a hash rests on {@code hashCode()}, so that unequal keys may well share it. */
  public static boolean isOpaque(long hash) {
    return (hash & Hashes.OPAQUE) != 0;
  }

  /** Shows the classes on whose {@linkplain #shapeOf shapes} a hash that is not opaque rests. */
  public static void forEachClass(Object key, Consumer<Class<?>> witness) {
    try {
      KeyHasher.forEachClass(key, witness);
    } catch (Throwable t) {
      throw CodecException.of("Cannot hash " + key.getClass().getName(), t);
    }
  }

  /** Returns a number that changes when a class changes so that its objects get other hashes. */
  public static long shapeOf(Class<?> type) {
    return Hashes.text(KeyHasher.describe(type));
  }

  /** Tells whether a key is known to be serializable and never to change. */
  public static boolean isImmutable(Object key) {
    return Immutables.test(key, /* serializableOnly= */ true);
  }

  /** Appends a key. Equal keys need not have equal bytes. */
  public void encode(Object key, ByteSink out) {
    if (!Builtins.tryWrite(key, out) && !frameworkKeys.tryWrite(key, out)) {
      byte[] bytes = java.write(key);
      out.write(Builtins.OBJECT);
      out.write(bytes);
    }
  }

  /** Reads the key that fills the rest of the buffer. */
  public Object decode(ByteBuffer in) {
    return switch (Builtins.tag(in)) {
      case Builtins.OBJECT -> java.read(Builtins.body(in));
      case Builtins.FRAMEWORK_KEY -> decodeFrameworkKey(in);
      default -> Builtins.read(in);
    };
  }

  private Object decodeFrameworkKey(ByteBuffer in) {
    try {
      return frameworkKeys.read(in);
    } catch (Throwable t) {
      throw CodecException.of("Cannot read a stored key", t);
    }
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
    try {
      return key.equals(decode(in));
    } catch (Throwable t) {
      throw CodecException.of("Cannot compare " + key.getClass().getName(), t);
    }
  }

  /** Returns the key itself if it is immutable, and otherwise a private copy. */
  public Object copy(Object key) {
    return isImmutable(key) ? key : java.copy(key);
  }
}
