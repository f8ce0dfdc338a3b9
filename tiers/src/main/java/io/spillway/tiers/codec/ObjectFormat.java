package io.spillway.tiers.codec;

import java.io.IOException;

/** A serializer for the values that have no built-in codec. Many threads call it at once. */
public interface ObjectFormat {
  /** Returns the bytes of an object. */
  byte[] toBytes(Object object) throws IOException;

  /** Returns a new object from its bytes, finding its classes through the loader. */
  Object fromBytes(byte[] bytes, ClassLoader loader) throws IOException, ClassNotFoundException;
}
