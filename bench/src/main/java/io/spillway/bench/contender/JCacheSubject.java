package io.spillway.bench.contender;

import com.github.benmanes.caffeine.jcache.configuration.CaffeineConfiguration;
import com.github.benmanes.caffeine.jcache.spi.CaffeineCachingProvider;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Properties;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.Caching;
import javax.cache.configuration.Configuration;
import javax.cache.configuration.MutableConfiguration;
import org.jspecify.annotations.Nullable;

/** Any provider, through the standard API alone. */
final class JCacheSubject<V> implements Subject<V> {
  private final Cache<Long, V> cache;

  JCacheSubject(CacheManager manager, Configuration<Long, V> configuration) {
    this.cache = manager.createCache("bench", configuration);
  }

  static <V> Subject<V> spillway(Shape<V> shape, Map<String, String> extraSettings) {
    var settings = new Properties();
    settings.setProperty("spillway.directory", shape.directory().toString());
    settings.setProperty("spillway.flash.size", Long.toString(shape.flashBytes()));
    settings.setProperty("spillway.defaults.heap.entries", Long.toString(shape.heapEntries()));
    settings.putAll(extraSettings);
    return new JCacheSubject<>(
        Caching.getCachingProvider("io.spillway.SpillwayCachingProvider")
            .getCacheManager(null, null, settings),
        new MutableConfiguration<Long, V>()
            .setTypes(Long.class, shape.valueType())
            .setStoreByValue(shape.byValue()));
  }

  static <V> Subject<V> caffeine(Shape<V> shape) {
    var configuration = new CaffeineConfiguration<Long, V>();
    configuration.setTypes(Long.class, shape.valueType());
    configuration.setStoreByValue(shape.byValue());
    configuration.setMaximumSize(OptionalLong.of(shape.heapEntries()));
    return new JCacheSubject<>(new CaffeineCachingProvider().getCacheManager(), configuration);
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
