package io.spillway.spring;

import io.spillway.SpillwayCache;
import io.spillway.SpillwayCacheManager;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import javax.cache.CacheException;
import javax.cache.configuration.Configuration;
import org.springframework.cache.Cache;
import org.springframework.cache.jcache.JCacheCacheManager;

/**
 * Makes caches on demand. It is a {@link JCacheCacheManager} so that customizers and injection
 * points written for another JCache provider still apply.
 */
final class SpringCacheManager extends JCacheCacheManager {
  private final SpillwayCacheManager manager;
  private final Configuration<?, ?> template;

  SpringCacheManager(SpillwayCacheManager manager, Configuration<?, ?> template) {
    super(manager);
    this.manager = manager;
    this.template = template;
  }

  @Override
  protected Collection<Cache> loadCaches() {
    List<Cache> caches = new ArrayList<>();
    manager.getCacheNames().forEach(name -> caches.add(getMissingCache(name)));
    return caches;
  }

  @Override
  @SuppressWarnings("unchecked") // Spring's caches are untyped; a typed one checks its own writes
  protected Cache getMissingCache(String name) {
    return new SpringCache(getOrCreate(name).unwrap(SpillwayCache.class), isAllowNullValues());
  }

  private javax.cache.Cache<?, ?> getOrCreate(String name) {
    javax.cache.Cache<?, ?> cache = manager.getCache(name);
    try {
      return cache != null ? cache : manager.createCache(name, template);
    } catch (CacheException e) {
      cache = manager.getCache(name); // someone else may just have created it
      if (cache == null) {
        throw e;
      }
      return cache;
    }
  }
}
