package io.spillway.tiers.codec;

import java.io.IOException;

/** A serializer for the values that have no built-in codec. It is called by many threads at once. */
public interface ObjectFormat {
  /** Returns the bytes of an object, in an array that the caller may keep. */
  byte[] toBytes(Object object) throws IOException;

  /** Returns a new object from its bytes, which must be neither changed nor kept. */
  Object fromBytes(byte[] bytes, ClassLoader loader) throws IOException, ClassNotFoundException;
}
