package io.spillway.navy;

import io.spillway.navy.engine.Completion;
import io.spillway.navy.engine.Item;
import io.spillway.navy.engine.Key;
import io.spillway.navy.engine.Loss;
import io.spillway.navy.engine.Namespace;
import io.spillway.navy.engine.Slice;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * All that lies below the heap for one namespace: an {@link EnginePair}, or a {@link Chain} of two.
 * It keeps the contract of {@link io.spillway.navy.engine.Engine}.
 */
interface Tier {

  boolean couldExist(long hash);

  void credit(Key key);

  /** Whether an insert stands a chance. */
  boolean acceptsInserts();

  void write(Key key, @Nullable Item item, Purpose purpose, Completion completion);

  boolean tryInsert(Key key, Item item);

  boolean tryRemove(Key key);

  /** Returns false if even this cannot be done at once, so that a remove has to be queued. */
  boolean forget(Key key, Loss cause);

  void scan(Namespace namespace, Slice slice, Consumer<Item> visitor);

  long entries();
}
