package io.spillway.spring;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.spillway.SpillwayCache;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;

/**
 * Lets all who miss a key share one future, and holds no thread while it runs.
 *
 * <p>A write that comes in during a load wins. The load stores its value under its own lock, and
 * only while it is still registered. A writer unregisters it under that lock, and then writes. So
 * the loaded value is either never stored or stored before the write.
 */
final class AsyncLoads {
  private static final class Load {
    final CompletableFuture<Object> result = new CompletableFuture<>();
    final Lock lock = new ReentrantLock();
  }

  private final SpillwayCache<Object, Object> cache;

  /** Has at most one load for each caller who is waiting. */
  private final ConcurrentMap<Object, Load> running = new ConcurrentHashMap<>();

  AsyncLoads(SpillwayCache<Object, Object> cache) {
    this.cache = cache;
  }

  CompletableFuture<Object> getOrLoad(Object key, Supplier<CompletableFuture<Object>> loader) {
    return cache
        .getAsync(key)
        .thenCompose(hit -> hit != null ? completedFuture(hit) : joinOrLead(key, loader));
  }

  /** Keeps a running load from storing its value. Call it before writing the key. */
  void supersede(Object key) {
    Load load = running.isEmpty() ? null : running.get(key);
    if (load != null) {
      unregister(key, load);
    }
  }

  void supersedeAll() {
    running.forEach(this::unregister);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // every outcome reaches load.result
  private CompletableFuture<Object> joinOrLead(
      Object key, Supplier<CompletableFuture<Object>> loader) {
    Load load = new Load();
    Load leader = running.putIfAbsent(key, load);
    if (leader != null) {
      return leader.result;
    }
    // Another load may have ended since the miss. Asking first spares counting that miss twice.
    completedFuture(key)
        .thenCompose(k -> cache.containsKey(k) ? cache.getAsync(k) : completedFuture(null))
        .thenCompose(
            hit ->
                hit != null
                    ? completedFuture(hit)
                    : loader.get().thenApply(value -> store(key, load, value)))
        .whenComplete(
            (value, failure) -> {
              unregister(key, load);
              if (failure == null) {
                load.result.complete(value);
              } else {
                load.result.completeExceptionally(failure);
              }
            });
    return load.result;
  }

  private Object store(Object key, Load load, Object value) {
    load.lock.lock();
    try {
      if (load.equals(running.get(key))) {
        cache.put(key, value);
      }
      return value;
    } finally {
      load.lock.unlock();
    }
  }

  private void unregister(Object key, Load load) {
    load.lock.lock();
    try {
      running.remove(key, load);
    } finally {
      load.lock.unlock();
    }
  }
}
