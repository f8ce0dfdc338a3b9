package io.spillway.tiers.codec;

import org.jspecify.annotations.Nullable;

/** A format bound to a class loader, with all its failures turned into {@link CodecException}. */
record BoundFormat(ObjectFormat format, ClassLoader loader) {
  byte[] write(Object object) {
    try {
      return present(format.toBytes(object));
    } catch (Throwable t) {
      throw CodecException.of("Cannot serialize " + object.getClass().getName(), t);
    }
  }

  Object read(byte[] bytes) {
    try {
      return present(format.fromBytes(bytes, loader));
    } catch (Throwable t) {
      throw CodecException.of("Cannot deserialize a stored object", t);
    }
  }

  Object copy(Object object) {
    try {
      return present(format.fromBytes(format.toBytes(object), loader));
    } catch (Throwable t) {
      throw CodecException.of("Cannot copy " + object.getClass().getName(), t);
    }
  }

  private static <T> T present(@Nullable T result) {
    if (result == null) {
      throw new IllegalStateException("the serializer returned null");
    }
    return result;
  }
}
