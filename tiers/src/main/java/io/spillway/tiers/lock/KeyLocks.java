package io.spillway.tiers.lock;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A lock for each key rather than for a stripe, since user code runs under it, may be slow, and may
 * call the cache. No monitor is held meanwhile, so a virtual thread is not pinned.
 */
public final class KeyLocks {

  /** Sparse, so that threads on different keys seldom share a cache line. */
  private final ConcurrentHashMap<KeyLock, KeyLock> table = new ConcurrentHashMap<>(512);

  private final Object tieBreaker = new Object();

  /** Locks the key, reentrantly and uninterruptibly. */
  public KeyLock lock(Object key) {
    var lock = new KeyLock(table, key);
    for (KeyLock held; (held = table.putIfAbsent(lock, lock)) != null; held.awaitRelease()) {
      if (held.isMine()) {
        return held.reenter();
      }
    }
    return lock;
  }

  /** Locks the key only if nobody holds it, the calling thread included. */
  public @Nullable KeyLock tryLock(Object key) {
    var lock = new KeyLock(table, key);
    return table.putIfAbsent(lock, lock) == null ? lock : null;
  }

  /** The keys' locks that are held throughout this call, and perhaps others. */
  public List<KeyLock> held() {
    return table.keySet().stream().filter(lock -> lock.key() != tieBreaker).toList();
  }

  public boolean isHeldByCurrentThread(Object key) {
    KeyLock held = table.get(new KeyLock(table, key));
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
}
