package io.spillway;

import io.spillway.spi.EvictionListener;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Function;
import javax.cache.Cache;
import org.jspecify.annotations.Nullable;

/**
 * The operations that JCache lacks, reached by {@code cache.unwrap(SpillwayCache.class)}.
 *
 * <p>A read returns the key's latest value or a miss: never an older value, damaged bytes, or an
 * exception caused by the storage. Every method is thread-safe.
 *
 * <p>As in {@link Cache}, a null argument throws {@link NullPointerException}, and using a closed
 * cache throws {@link IllegalStateException}.
 *
 * @param <K> the type of keys
 * @param <V> the type of values
 */
public interface SpillwayCache<K, V> extends Cache<K, V> {
  /** Like {@link #getAsync(Object, Executor)}, on the manager's own worker threads. */
  CompletableFuture<@Nullable V> getAsync(K key);

  /**
   * Like {@link #get(Object)}, but the caller never waits for flash or for a loader. An answer that
   * is at hand comes as a completed future. Otherwise {@code executor} runs the loader, if one is
   * needed, and completes the future, so dependent stages never run on an I/O thread. An executor
   * that runs tasks in place gives that up, and then no stage may block.
   *
   * @return the value, or null for a miss; fails with what {@code get} would have thrown, or with
   *     the executor's rejection
   */
  CompletableFuture<@Nullable V> getAsync(K key, Executor executor);

  /** Like {@link #getAllAsync(Set, Executor)}, on the manager's own worker threads. */
  CompletableFuture<Map<K, V>> getAllAsync(Set<? extends K> keys);

  /** Like {@link #getAll}, in the manner of {@link #getAsync(Object, Executor)}. */
  CompletableFuture<Map<K, V>> getAllAsync(Set<? extends K> keys, Executor executor);

  /**
   * Returns the key's value, computing and caching it on a miss. However many threads ask, one
   * computes and the others share its result or its exception.
   *
   * <p>The function stands in for the cache's loader: it runs with no lock held, may use other keys
   * of the cache, and its result is not written through. A put, remove or clear that comes in while
   * it runs wins, and the result is then returned without being cached.
   *
   * @return the value, or null if the function returned null, which is not cached
   * @throws IllegalStateException if the function starts to compute or load its own key again
   */
  @Nullable V getOrCompute(K key, Function<? super K, ? extends @Nullable V> function);

  /**
   * Like {@link #put(Object, Object)}, but the entry expires after {@code timeToLive} whatever the
   * expiry policy says. Reads do not move that deadline; the next write follows the policy again. A
   * time under a millisecond leaves the key without a value.
   *
   * @throws IllegalArgumentException if {@code timeToLive} is negative
   * @throws IllegalStateException if the cache is pinned
   */
  void put(K key, V value, Duration timeToLive);

  /**
   * Bounds the heap tier by a number of entries from now on. What no longer fits is spilled.
   *
   * @throws IllegalArgumentException if {@code entries} is not positive
   * @throws IllegalStateException if the cache is pinned
   */
  void setHeapEntries(long entries);

  /**
   * Bounds the heap tier by bytes from now on. What no longer fits is spilled.
   *
   * @throws IllegalArgumentException if {@code bytes} is not positive
   * @throws IllegalStateException if the cache is pinned
   */
  void setHeapBytes(long bytes);

  /**
   * Tells {@code listener} of every entry that the cache loses from now on.
   *
   * @throws IllegalArgumentException if the listener has been added already
   */
  void addEvictionListener(EvictionListener<? super K, ? super V> listener);

  /** Stops telling {@code listener} of new losses. Does nothing if it was never added. */
  void removeEvictionListener(EvictionListener<? super K, ? super V> listener);

  /** Returns an immutable snapshot of the cache's figures. */
  CacheStatistics statistics();
}
