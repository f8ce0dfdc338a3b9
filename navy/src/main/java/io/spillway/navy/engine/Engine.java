package io.spillway.navy.engine;

import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A cache of items. No method throws because of the device: what cannot be read is forgotten and
 * counted, so that a miss is final.
 *
 * <p>Calls that change one key must not overlap. Everything else may.
 */
public interface Engine {

  /** Answers from memory. False means that no item has this hash. */
  boolean couldExist(long hash);

  /** Applies the reader to the key's item, expired or not, or returns null if there is none. */
  <T> @Nullable T lookup(Key key, Function<Item, T> reader);

  /** A {@link #lookup(Key, Function)} that may be spared its read by a {@link #prefetch}. */
  default <T> @Nullable T lookup(Key key, Prefetched prefetched, Function<Item, T> reader) {
    return lookup(key, reader);
  }

  /**
   * Starts the read that a lookup of this hash would make, and returns whether it did. It never
   * waits for the device, and the consumer, which is called once if so, must not either.
   */
  default boolean prefetch(long hash, Consumer<Prefetched> then) {
    return false;
  }

  /** Counts the key's hits, which a higher tier served, towards keeping its item. */
  default void credit(Key key) {}

  /**
   * Stores the item. Whether or not that succeeds, the key's previous item is gone.
   *
   * @return null, or why the item was not stored, which is for the caller to count
   */
  @Nullable Loss insert(Key key, Item item);

  /**
   * Stores an item whose hash has none yet, if that takes no I/O, no eviction and next to no
   * waiting, so that any thread may do it. If it returns false, nothing has changed.
   */
  default boolean tryInsert(Key key, Item item) {
    return false;
  }

  /** Inserts, or with null removes, and completes, perhaps later. It does not keep the item. */
  default void write(Key key, @Nullable Item item, Completion completion) {
    if (item == null) {
      remove(key);
    }
    completion.complete(item == null ? null : insert(key, item));
  }

  /**
   * Removes the key's item at once, reading and writing the device if it must. There may be
   * several, if an earlier run told keys apart that this one does not.
   */
  void remove(Key key);

  /** Removes the key's item if that takes no I/O, and returns whether it is now surely absent. */
  boolean tryRemove(Key key);

  /** Removes the key's item with no I/O, at the price of its neighbours, which count as lost. */
  void forget(Key key, Loss cause);

  /** Shows the namespace's items in a slice, and perhaps others, and some perhaps twice. */
  void scan(Namespace namespace, Slice slice, Consumer<Item> visitor);

  /** Hands buffered items to the device. */
  void flush();

  /** What it keeps in memory, as records. */
  Durable durable();

  long entries();

  EngineStats stats();
}
