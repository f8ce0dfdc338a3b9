package io.spillway.navy.testing;

import io.spillway.navy.engine.Hashes;
import io.spillway.navy.engine.Item;
import io.spillway.navy.engine.Key;
import io.spillway.navy.engine.Namespace;
import java.nio.ByteBuffer;

/** A key that is a number. */
public record TestKey(long id, long hash, Namespace namespace, int hits) implements Key {

  public TestKey(long id, long hash, Namespace namespace) {
    this(id, hash, namespace, 0);
  }

  /** The same key, in a call that counts as so many uses. */
  public TestKey used(int times) {
    return new TestKey(id, hash, namespace, times);
  }

  public static TestKey strong(Namespace namespace, long id) {
    return new TestKey(id, Hashes.mix(id, namespace.id()) & ~1L, namespace);
  }

  /** A key that shares its hash with all others of its group. */
  public static TestKey weak(Namespace namespace, long id, long group) {
    return new TestKey(id, Hashes.mix(~group, namespace.id()) | 1, namespace);
  }

  public Item item(byte[] value, long deadline) {
    var key = ByteBuffer.allocate(Long.BYTES).putLong(0, id);
    return new Item(hash, namespace.id(), deadline, key, ByteBuffer.wrap(value));
  }

  public static long idOf(Item item) {
    return item.key().getLong(item.key().position());
  }

  @Override
  public boolean matches(ByteBuffer storedKey) {
    return storedKey.remaining() == Long.BYTES && storedKey.getLong() == id;
  }
}
