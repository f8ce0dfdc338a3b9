package io.spillway.provider.manager;

import io.spillway.provider.settings.Settings;
import java.net.URI;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.function.Predicate;
import javax.cache.CacheManager;
import javax.cache.spi.CachingProvider;

/** A provider's open managers. One that closes is forgotten, and its class loader with it. */
public final class Managers {
  /** The URI that stands for {@code spillway.properties} on the class path. */
  public static final URI DEFAULT_URI = URI.create("spillway:default");

  private record Identity(URI uri, ClassLoader loader) {}

  private final CachingProvider provider;
  private final ConcurrentMap<Identity, CacheManager> open = new ConcurrentHashMap<>();

  /** Creates the registry of {@code provider}. */
  public Managers(CachingProvider provider) {
    this.provider = provider;
  }

  /** Returns the open manager for a URI and loader; {@code properties} matter only to a new one. */
  public synchronized CacheManager open(URI uri, ClassLoader loader, Properties properties) {
    Identity identity = new Identity(uri, loader);
    CacheManager manager = open.get(identity);
    if (manager == null || manager.isClosed()) {
      if (manager != null) {
        manager.close(); // waits for whoever is closing it, and so for its directory
      }
      Settings settings = Settings.load(uri.equals(DEFAULT_URI) ? null : uri, loader, properties);
      var origin = new TieredCacheManager.Origin(provider, uri, loader, properties);
      manager =
          TieredCacheManager.open(
              origin,
              settings,
              Storage.open(settings, uri, loader),
              closed -> open.remove(identity, closed));
      open.put(identity, manager);
    }
    return manager;
  }

  /** Closes the managers that {@code which} selects. */
  public void close(Predicate<CacheManager> which) {
    List.copyOf(open.values()).stream().filter(which).forEach(CacheManager::close);
  }
}
