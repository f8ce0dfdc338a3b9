package io.spillway.tiers.codec;

/** A format bound to a class loader, with all its failures turned into {@link CodecException}. */
record Marshaller(ObjectFormat format, ClassLoader loader) {
  byte[] write(Object object) {
    byte[] bytes;
    try {
      bytes = format.toBytes(object);
    } catch (Throwable t) {
      throw CodecException.of("Cannot serialize " + object.getClass().getName(), t);
    }
    return present(bytes);
  }

  Object read(byte[] bytes) {
    Object object;
    try {
      object = format.fromBytes(bytes, loader);
    } catch (Throwable t) {
      throw CodecException.of("Cannot deserialize a stored object", t);
    }
    return present(object);
  }

  private <T> T present(T result) {
    if (result == null) {
      throw new CodecException("Serializing with " + format + " gave null");
    }
    return result;
  }
}
