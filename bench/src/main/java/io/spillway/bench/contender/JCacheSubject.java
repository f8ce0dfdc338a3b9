package io.spillway.bench.contender;

import com.github.benmanes.caffeine.jcache.configuration.CaffeineConfiguration;
import com.github.benmanes.caffeine.jcache.spi.CaffeineCachingProvider;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Properties;
import javax.cache.Cache;
import javax.cache.Caching;
import javax.cache.configuration.MutableConfiguration;
import org.jspecify.annotations.Nullable;

/** Any provider, through the standard API alone. */
final class JCacheSubject<V> implements Subject<V> {
  private final Cache<Long, V> cache;

  JCacheSubject(Cache<Long, V> cache) {
    this.cache = cache;
  }

  static <K, V> Cache<K, V> spillway(
      Class<K> keyType, Shape<V> shape, Map<String, String> extraSettings) {
    var settings = new Properties();
    settings.setProperty("spillway.directory", shape.directory().toString());
    settings.setProperty("spillway.offheap.size", Long.toString(shape.offHeapBytes()));
    settings.setProperty("spillway.flash.size", Long.toString(shape.flashBytes()));
    settings.setProperty("spillway.defaults.heap.entries", Long.toString(shape.heapEntries()));
    settings.putAll(extraSettings);
    return Caching.getCachingProvider("io.spillway.SpillwayCachingProvider")
        .getCacheManager(null, null, settings)
        .createCache(
            Contender.CACHE,
            new MutableConfiguration<K, V>()
                .setTypes(keyType, shape.valueType())
                .setStoreByValue(shape.byValue()));
  }

  static <K, V> Cache<K, V> caffeine(Class<K> keyType, Shape<V> shape) {
    var configuration = new CaffeineConfiguration<K, V>();
    configuration.setTypes(keyType, shape.valueType());
    configuration.setStoreByValue(shape.byValue());
    configuration.setMaximumSize(OptionalLong.of(shape.heapEntries()));
    return new CaffeineCachingProvider()
        .getCacheManager()
        .createCache(Contender.CACHE, configuration);
  }

  @Override
  public @Nullable V get(Long key) {
    return cache.get(key);
  }

  @Override
  public void put(Long key, V value) {
    cache.put(key, value);
  }

  @Override
  public void close() {
    cache.getCacheManager().close();
  }
}
