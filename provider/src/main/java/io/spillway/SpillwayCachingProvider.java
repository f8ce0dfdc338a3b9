package io.spillway;

import io.spillway.provider.manager.Managers;
import java.net.URI;
import java.util.Properties;
import javax.cache.CacheManager;
import javax.cache.Caching;
import javax.cache.configuration.OptionalFeature;
import javax.cache.spi.CachingProvider;
import org.jspecify.annotations.Nullable;

/**
 * Spillway's JCache provider, found by {@code Caching.getCachingProvider()}.
 *
 * <p>A manager's URI names its settings file. The default URI stands for {@code
 * spillway.properties} on the class path, which need not exist. The properties given to {@code
 * getCacheManager} apply on top of that file, and system properties on top of both. A setting that
 * is unknown or cannot be honoured makes {@code getCacheManager} throw a {@link
 * javax.cache.CacheException} that names it. Thread-safe.
 */
public final class SpillwayCachingProvider implements CachingProvider {
  private final Managers managers = new Managers(this);

  /** Creates a provider with no managers. Applications get theirs from {@link Caching}. */
  public SpillwayCachingProvider() {}

  @Override
  public CacheManager getCacheManager(
      @Nullable URI uri, @Nullable ClassLoader classLoader, @Nullable Properties properties) {
    return managers.open(
        orDefault(uri),
        orDefault(classLoader),
        properties == null ? getDefaultProperties() : properties);
  }

  @Override
  public CacheManager getCacheManager(@Nullable URI uri, @Nullable ClassLoader classLoader) {
    return getCacheManager(uri, classLoader, null);
  }

  @Override
  public CacheManager getCacheManager() {
    return getCacheManager(null, null, null);
  }

  @Override
  public ClassLoader getDefaultClassLoader() {
    return SpillwayCachingProvider.class.getClassLoader();
  }

  @Override
  public URI getDefaultURI() {
    return Managers.DEFAULT_URI;
  }

  @Override
  public Properties getDefaultProperties() {
    return new Properties();
  }

  @Override
  public void close() {
    managers.close(manager -> true);
  }

  @Override
  public void close(@Nullable ClassLoader classLoader) {
    managers.close(manager -> manager.getClassLoader().equals(orDefault(classLoader)));
  }

  @Override
  public void close(@Nullable URI uri, @Nullable ClassLoader classLoader) {
    managers.close(
        manager ->
            manager.getURI().equals(orDefault(uri))
                && manager.getClassLoader().equals(orDefault(classLoader)));
  }

  @Override
  public boolean isSupported(OptionalFeature feature) {
    return feature == OptionalFeature.STORE_BY_REFERENCE;
  }

  private URI orDefault(@Nullable URI uri) {
    return uri == null ? getDefaultURI() : uri;
  }

  private ClassLoader orDefault(@Nullable ClassLoader classLoader) {
    return classLoader == null ? getDefaultClassLoader() : classLoader;
  }
}
