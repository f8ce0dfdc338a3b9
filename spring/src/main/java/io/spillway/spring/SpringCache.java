package io.spillway.spring;

import io.spillway.CacheStatistics;
import io.spillway.SpillwayCache;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.cache.support.AbstractValueAdaptingCache;

/** Spring's cache contract, including the asynchronous part that JCache has no calls for. */
final class SpringCache extends AbstractValueAdaptingCache {
  private final SpillwayCache<Object, Object> cache;
  private final AsyncLoads loads;

  SpringCache(SpillwayCache<Object, Object> cache, boolean allowNullValues) {
    super(allowNullValues);
    this.cache = cache;
    this.loads = new AsyncLoads(cache);
  }

  @Override
  public String getName() {
    return cache.getName();
  }

  @Override
  public SpillwayCache<Object, Object> getNativeCache() {
    return cache;
  }

  @Override
  protected @Nullable Object lookup(Object key) {
    return cache.get(key);
  }

  @Override
  @SuppressWarnings("unchecked")
  public <T> @Nullable T get(Object key, Callable<T> loader) {
    return (T) fromStoreValue(cache.getOrCompute(key, missed -> toStoreValue(call(key, loader))));
  }

  @Override
  public CompletableFuture<?> retrieve(Object key) {
    return cache.getAsync(key).<@Nullable Object>thenApply(this::toValueWrapper);
  }

  @Override
  @SuppressWarnings({"unchecked", "NullAway"}) // the result may be null, which T cannot say
  public <T> CompletableFuture<T> retrieve(Object key, Supplier<CompletableFuture<T>> loader) {
    return loads
        .getOrLoad(key, () -> loader.get().thenApply(this::toStoreValue))
        .thenApply(stored -> (T) fromStoreValue(stored));
  }

  @Override
  public void put(Object key, @Nullable Object value) {
    loads.supersede(key);
    cache.put(key, toStoreValue(value));
  }

  @Override
  public @Nullable ValueWrapper putIfAbsent(Object key, @Nullable Object value) {
    Object stored = toStoreValue(value);
    loads.supersede(key);
    return toValueWrapper(
        cache.<@Nullable Object>invoke(
            key,
            (entry, arguments) -> {
              Object present = entry.getValue();
              if (present == null) {
                entry.setValue(stored);
              }
              return present;
            }));
  }

  @Override
  public void evict(Object key) {
    evictIfPresent(key);
  }

  @Override
  public boolean evictIfPresent(Object key) {
    loads.supersede(key);
    return cache.remove(key);
  }

  @Override
  public void clear() {
    loads.supersedeAll();
    cache.removeAll();
  }

  @Override
  public boolean invalidate() {
    CacheStatistics before = cache.statistics();
    clear();
    return before.heap().entries() + before.offHeap().entries() + before.flash().entries() > 0;
  }

  private static @Nullable Object call(Object key, Callable<?> loader) {
    try {
      return loader.call();
    } catch (Exception e) {
      throw new ValueRetrievalException(key, loader, e);
    }
  }
}
