package io.spillway.bench.contender;

import javax.cache.Cache;
import org.ehcache.config.builders.CacheConfigurationBuilder;
import org.ehcache.config.builders.ResourcePoolsBuilder;
import org.ehcache.config.units.MemoryUnit;
import org.ehcache.core.config.DefaultConfiguration;
import org.ehcache.impl.config.persistence.DefaultPersistenceConfiguration;
import org.ehcache.jsr107.Eh107Configuration;
import org.ehcache.jsr107.EhcacheCachingProvider;
import org.ehcache.spi.copy.Copier;

/**
 * Ehcache with the tiers of a shape, of which none is persistent. By value, it is spared the
 * copying of keys, and copies a byte array with {@code clone} instead of its serializer.
 */
@SuppressWarnings("deprecation") // copiers are how Ehcache stores by value
final class Ehcache {
  private Ehcache() {}

  static <K, V> Cache<K, V> open(Class<K> keyType, Shape<V> shape) {
    ResourcePoolsBuilder pools = ResourcePoolsBuilder.heap(shape.heapEntries());
    if (shape.offHeapBytes() > 0) {
      pools = pools.offheap(shape.offHeapBytes(), MemoryUnit.B);
    }
    if (shape.flashBytes() > 0) {
      pools = pools.disk(shape.flashBytes(), MemoryUnit.B);
    }
    var cache =
        CacheConfigurationBuilder.newCacheConfigurationBuilder(keyType, shape.valueType(), pools);
    if (shape.byValue()) {
      cache =
          shape.valueType() == byte[].class
              ? cache.withValueCopier(new ArrayCopier<>(shape.valueType()))
              : cache.withValueSerializingCopier();
    }
    var provider = new EhcacheCachingProvider();
    ClassLoader loader = provider.getDefaultClassLoader();
    var directory = new DefaultPersistenceConfiguration(shape.directory().toFile());
    var manager =
        shape.flashBytes() > 0
            ? new DefaultConfiguration(loader, directory)
            : new DefaultConfiguration(loader);
    return provider
        .getCacheManager(provider.getDefaultURI(), manager)
        .createCache(Contender.CACHE, Eh107Configuration.fromEhcacheCacheConfiguration(cache));
  }

  private record ArrayCopier<V>(Class<V> type) implements Copier<V> {
    @Override
    public V copyForRead(V value) {
      return type.cast(((byte[]) value).clone());
    }

    @Override
    public V copyForWrite(V value) {
      return copyForRead(value);
    }
  }
}
