package io.spillway.tiers.lock;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * One thread's hold on one key. It exists only while it is held: to be in the table is to have the
 * lock. It is its own map key, so it can always be taken out, even if the key has been mutated.
 */
public final class KeyLock {
  private static final int SPINS = 128;
  private static final CompletableFuture<Boolean> RELEASED =
      CompletableFuture.completedFuture(true);

  @SuppressWarnings("rawtypes")
  private static final AtomicReferenceFieldUpdater<KeyLock, CompletableFuture> RELEASE =
      AtomicReferenceFieldUpdater.newUpdater(KeyLock.class, CompletableFuture.class, "release");

  private final ConcurrentHashMap<KeyLock, KeyLock> table;
  private final Object key;
  private final int hash;
  private final Thread owner = Thread.currentThread();

  /** The owner's alone. */
  private int holds = 1;

  /** Null until someone waits, or the lock is released. */
  private volatile @Nullable CompletableFuture<Boolean> release;

  KeyLock(ConcurrentHashMap<KeyLock, KeyLock> table, Object key) {
    this.table = table;
    this.key = key;
    this.hash = key.hashCode();
  }

  public void unlock() {
    if (--holds == 0) {
      table.remove(this);
      CompletableFuture<?> waiters = RELEASE.getAndSet(this, RELEASED);
      if (waiters != null) {
        waiters.complete(null);
      }
    }
  }

  public Object key() {
    return key;
  }

  public boolean isReleased() {
    return release == RELEASED;
  }

  boolean isMine() {
    return owner == Thread.currentThread();
  }

  KeyLock reenter() {
    holds++;
    return this;
  }

  void awaitRelease() {
    for (int i = 0; i < SPINS && release == null; i++) {
      Thread.onSpinWait();
    }
    CompletableFuture<Boolean> signal = release;
    while (signal == null) {
      RELEASE.compareAndSet(this, null, new CompletableFuture<Boolean>());
      signal = release;
    }
    signal.join();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof KeyLock lock && key.equals(lock.key);
  }

  @Override
  public int hashCode() {
    return hash;
  }
}
