package io.spillway.spring;

import io.spillway.SpillwayCacheManager;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Hands the context's manager to Hibernate, unless its properties ask for another. */
final class HibernateSharing {
  static final String JCACHE = "org.hibernate.cache.jcache.ConfigSettings";
  static final String PROVIDER = "hibernate.javax.cache.provider";
  static final String URI = "hibernate.javax.cache.uri";

  private static final String MANAGER = "hibernate.javax.cache.cache_manager";
  private static final String MISSING_CACHE = "hibernate.javax.cache.missing_cache_strategy";
  private static final Logger LOG = LoggerFactory.getLogger(HibernateSharing.class);

  private final SpillwayCacheManager manager;
  private final SettingsLocation location;

  HibernateSharing(SpillwayCacheManager manager, SettingsLocation location) {
    this.manager = manager;
    this.location = location;
  }

  static boolean isOurs(@Nullable Object provider) {
    return provider == null || SharedManager.PROVIDER.equals(provider.toString().trim());
  }

  void customize(Map<String, Object> properties) {
    if (properties.containsKey(MANAGER) || !isOurs(properties.get(PROVIDER))) {
      return;
    }
    String uri = properties.getOrDefault(URI, "").toString();
    if (!uri.isBlank() && !location.isNamedBy(URI, uri)) {
      LOG.warn(
          "{}={} is not the settings file of Spring's caches, so Hibernate opens a manager of its"
              + " own, to which the application's spillway.* properties do not apply",
          URI,
          uri);
      return;
    }
    properties.put(MANAGER, manager);
    // Hibernate's default warns that a region it creates may be unbounded, which none is here.
    properties.putIfAbsent(MISSING_CACHE, "create");
  }
}
