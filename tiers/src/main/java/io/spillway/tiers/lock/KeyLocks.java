package io.spillway.tiers.lock;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A lock for each key rather than for a stripe, since user code runs under it, may be slow, and may
 * call the cache. No monitor is held meanwhile, so a virtual thread is not pinned.
 *
 * <p>Held locks lie on lock-free stacks, by hash. A thread pushes its lock onto the very stack in
 * which it found no holder of the key, so two cannot both succeed. A released lock is skipped where
 * it lies, and popped once nothing is held above it. Taking and releasing a free key is three
 * atomic steps, with no count that all threads would share.
 */
public final class KeyLocks {
  private static final int STACK_BITS = 10;

  private final AtomicReferenceArray<@Nullable KeyLock> stacks =
      new AtomicReferenceArray<>(1 << STACK_BITS);
  private final Object tieBreaker = new Object();

  /** Locks the key, reentrantly and uninterruptibly. */
  public KeyLock lock(Object key) {
    while (true) {
      KeyLock lock = tryLock(key);
      if (lock != null) {
        return lock;
      }
      KeyLock held = holderOf(key);
      if (held != null && held.isMine()) {
        return held.reenter();
      } else if (held != null) {
        held.awaitRelease();
      }
    }
  }

  /**
   * Locks the key only if nobody holds it, the calling thread included. It first guesses that the
   * stack is empty: to look before swapping would fetch the cache line from another core twice.
   */
  public @Nullable KeyLock tryLock(Object key) {
    int hash = key.hashCode();
    for (KeyLock top = null; find(top, key, hash) == null; ) {
      var lock = new KeyLock(this, key, hash, top);
      KeyLock seen = stacks.compareAndExchange(stackOf(hash), top, lock);
      if (seen == top) {
        return lock;
      }
      top = seen;
    }
    return null;
  }

  /** The keys' locks that are held throughout this call, and perhaps others. */
  public List<KeyLock> held() {
    List<KeyLock> held = new ArrayList<>();
    for (int i = 0; i < stacks.length(); i++) {
      for (KeyLock lock = stacks.get(i); lock != null; lock = lock.below) {
        if (!lock.isReleased() && lock.key() != tieBreaker) {
          held.add(lock);
        }
      }
    }
    return held;
  }

  public boolean isHeldByCurrentThread(Object key) {
    KeyLock held = holderOf(key);
    return held != null && held.isMine();
  }

  /**
   * Hands each distinct key to an action that locks it, in an order that cannot deadlock with
   * another such call. The order is that of hash codes. Two calls can disagree on it only if both
   * have keys that tie, and such calls take turns.
   */
  public void inLockOrder(Collection<?> keys, Consumer<Object> locker) {
    List<Object> sorted = new ArrayList<>(new HashSet<>(keys));
    sorted.sort(Comparator.comparingInt(Object::hashCode));
    boolean hasTies = false;
    for (int i = 1; i < sorted.size(); i++) {
      hasTies |= sorted.get(i - 1).hashCode() == sorted.get(i).hashCode();
    }
    KeyLock turn = hasTies ? lock(tieBreaker) : null;
    try {
      sorted.forEach(locker);
    } finally {
      if (turn != null) {
        turn.unlock();
      }
    }
  }

  void popReleased(int hash) {
    int stack = stackOf(hash);
    for (KeyLock top = stacks.get(stack);
        top != null && top.isReleased();
        top = stacks.get(stack)) {
      stacks.compareAndSet(stack, top, top.below);
    }
  }

  private @Nullable KeyLock holderOf(Object key) {
    int hash = key.hashCode();
    return find(stacks.get(stackOf(hash)), key, hash);
  }

  private static @Nullable KeyLock find(@Nullable KeyLock top, Object key, int hash) {
    KeyLock lock = top;
    while (lock != null && !lock.holds(key, hash)) {
      lock = lock.below;
    }
    return lock;
  }

  private static int stackOf(int hash) {
    return (hash * 0x9E3779B9) >>> -STACK_BITS;
  }
}
