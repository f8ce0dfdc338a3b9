package io.spillway.tiers.nvm;

import io.spillway.navy.engine.Key;
import io.spillway.navy.engine.Namespace;
import io.spillway.tiers.codec.CodecException;
import io.spillway.tiers.codec.KeyCodec;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A user's key as Navy sees it. Identity is the user's {@code equals}, here as on the heap.
 *
 * @param isWrite whether a stored key counts as this one if it cannot be read, or if it has the
 *     same hash and that is not weak. For a write it must, or a copy that is readable or equal
 *     again in a later run would come back stale. Hibernate's key for an enum is equal only in some
 *     runs
 */
record FlashKey(
    Object object, long hash, Namespace namespace, KeyCodec codec, boolean isWrite, int hits)
    implements Key {

  @Override
  public boolean matches(ByteBuffer storedKey) {
    try {
      return (isWrite && !Key.isWeak(hash)) || codec.matches(object, storedKey);
    } catch (CodecException unreadable) {
      return isWrite;
    }
  }

  /** The same key in an object that the caller cannot mutate, for use after the call returns. */
  FlashKey detached() {
    try {
      Object copy = codec.copy(object);
      return copy == object || !copy.equals(object)
          ? this
          : new FlashKey(copy, hash, namespace, codec, isWrite, hits);
    } catch (CodecException notSerializable) {
      return this;
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof FlashKey key
        && hash == key.hash
        && (object == key.object || object.equals(key.object));
  }

  @Override
  public int hashCode() {
    return (int) (hash >>> 1);
  }
}
