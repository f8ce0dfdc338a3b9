package io.spillway.tiers.lock;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/** One thread's hold on one key. It is made for that hold, and never used again. */
public final class KeyLock {
  private static final int SPINS = 128;
  private static final CompletableFuture<Boolean> RELEASED =
      CompletableFuture.completedFuture(true);

  @SuppressWarnings("rawtypes")
  private static final AtomicReferenceFieldUpdater<KeyLock, CompletableFuture> RELEASE =
      AtomicReferenceFieldUpdater.newUpdater(KeyLock.class, CompletableFuture.class, "release");

  /** The lock that was on top of its stack before it. */
  final @Nullable KeyLock below;

  private final KeyLocks table;
  private final Object key;
  private final int hash;
  private final Thread owner = Thread.currentThread();

  /** The owner's alone. */
  private int holds = 1;

  /** Null until someone waits, or the lock is released. */
  private volatile @Nullable CompletableFuture<Boolean> release;

  KeyLock(KeyLocks table, Object key, int hash, @Nullable KeyLock below) {
    this.below = below;
    this.table = table;
    this.key = key;
    this.hash = hash;
  }

  public void unlock() {
    if (--holds == 0) {
      CompletableFuture<?> waiters = RELEASE.getAndSet(this, RELEASED);
      table.popReleased(hash);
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
    Waiting.join(signal);
  }

  /** Whether this is still held, on an equal key. */
  boolean holds(Object other, int otherHash) {
    return hash == otherHash && !isReleased() && (key == other || other.equals(key));
  }
}
