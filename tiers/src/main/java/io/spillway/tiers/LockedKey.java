package io.spillway.tiers;

import io.spillway.tiers.codec.ValueCodec;
import io.spillway.tiers.entry.Entry;
import io.spillway.tiers.heap.Node;
import io.spillway.tiers.lock.KeyLock;
import io.spillway.tiers.nvm.Lookups.Fill;
import org.jspecify.annotations.Nullable;

/** A key that this thread alone may change, until it closes this. */
public final class LockedKey implements AutoCloseable {
  private final Store store;
  private final Object key;
  private final KeyLock lock;
  private final Contents contents;
  private @Nullable Runnable settleDoubt;
  private boolean wrote;
  private boolean mayHaveGrown;

  LockedKey(Store store, Object key, KeyLock lock) {
    this.store = store;
    this.key = key;
    this.lock = lock;
    this.contents = store.contents();
  }

  /** The live entry, which may take a read from flash. An expired one is removed and reported. */
  public @Nullable Entry entry() {
    Node node = contents.heap.get(key);
    if (node == null) {
      mayHaveGrown = true;
    } else {
      node.recordHit();
    }
    return contents.findLive(key, Fill.LOCKED);
  }

  /**
   * Announces a write that is about to reach the user's system of record. From here until the key
   * is unlocked, a crash removes it.
   */
  public void prepareWrite() {
    store.loads().cancel(key);
    if (settleDoubt == null && contents.flash != null) {
      settleDoubt = contents.flash.cache().doubt(key);
    }
  }

  /**
   * Stores a value. One that must be held, as a Hibernate soft lock must, outlasts its deadline.
   */
  public void put(Object stored, long deadline) {
    put(key, stored, deadline);
  }

  /** The same, but the store keeps {@code equalKey}: for a caller that copies its key late. */
  public void put(Object equalKey, Object stored, long deadline) {
    long holdMillis = deadline == Entry.NEVER ? 0 : ValueCodec.holdMillis(stored);
    beforeWrite();
    mayHaveGrown = true;
    try {
      contents.put(
          equalKey,
          stored,
          holdMillis > 0 ? Math.max(deadline, store.now() + holdMillis) : deadline);
    } finally {
      afterWrite();
    }
  }

  public void remove() {
    beforeWrite();
    contents.remove(key);
    afterWrite();
  }

  /** Unlocks, then evicts what no longer fits, for which a writer may have to wait. */
  @Override
  public void close() {
    unlock();
    settle();
  }

  void unlock() {
    if (settleDoubt != null) {
      settleDoubt.run();
    }
    lock.unlock();
  }

  void settle() {
    if (mayHaveGrown) {
      (wrote ? Eviction.BY_WRITER : Eviction.BY_READER).run(contents);
    }
    if (wrote) {
      contents.awaitRoom();
    }
  }

  private void beforeWrite() {
    wrote = true;
    Contents current = store.contents();
    if (current != contents) {
      current.remove(key); // user code under this lock may have cleared, and then put this key
    }
  }

  /** Last, so that a load either is cancelled or begins late enough to find what was written. */
  private void afterWrite() {
    store.loads().cancel(key);
  }
}
