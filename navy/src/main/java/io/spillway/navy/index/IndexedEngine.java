package io.spillway.navy.index;

import io.spillway.navy.engine.Engine;
import io.spillway.navy.engine.Item;
import io.spillway.navy.engine.Key;
import io.spillway.navy.engine.Loss;
import io.spillway.navy.engine.Losses;
import io.spillway.navy.engine.Namespace;
import io.spillway.navy.engine.Slice;
import java.util.function.Consumer;

/**
 * An engine that finds its items through an {@link Index}. A miss costs no I/O, and a remove
 * touches only the index, unless the key's hash is weak.
 *
 * <p>Removing by hash prefix alone can take another key's entry along, unread and so uncounted. The
 * chance is the number of entries over 2^45.
 */
public abstract class IndexedEngine implements Engine {
  /** The most items under one prefix, which bounds the work that a constant hash can cause. */
  protected static final int MAX_SIBLINGS = 64;

  protected final Index index;
  private final Losses losses;

  protected IndexedEngine(Index index, Losses losses) {
    this.index = index;
    this.losses = losses;
  }

  /** Unindexes everything under a hash's prefix, and returns how much that was. */
  protected abstract int unindexAll(long hash, Namespace owner);

  /** Shows the items under a prefix that may be the namespace's, some perhaps twice. */
  protected abstract void visitAll(long prefix, Namespace namespace, Consumer<Item> visitor);

  @Override
  public final boolean couldExist(long hash) {
    return index.find(hash).length > 0;
  }

  @Override
  public final boolean tryRemove(Key key) {
    if (Key.isWeak(key.hash())) {
      return !couldExist(key.hash());
    }
    unindexAll(key.hash(), key.namespace());
    return true;
  }

  @Override
  public final void forget(Key key, Loss cause) {
    losses.add(cause, Math.max(0, unindexAll(key.hash(), key.namespace()) - 1));
  }

  @Override
  public final void scan(Namespace namespace, Slice slice, Consumer<Item> visitor) {
    for (Index.Cursor cursor = index.cursor(slice); cursor.advance(); ) {
      visitAll(cursor.prefix(), namespace, visitor);
    }
  }

  @Override
  public final long entries() {
    return index.size();
  }
}
