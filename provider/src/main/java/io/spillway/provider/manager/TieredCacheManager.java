package io.spillway.provider.manager;

import static java.util.Objects.requireNonNull;

import io.spillway.PairStatistics;
import io.spillway.SpillwayCacheManager;
import io.spillway.provider.cache.CacheHost;
import io.spillway.provider.cache.TieredCache;
import io.spillway.provider.cache.Unwrap;
import io.spillway.provider.config.Resolver;
import io.spillway.provider.settings.CacheTypes;
import io.spillway.provider.settings.Settings;
import io.spillway.tiers.Store;
import io.spillway.tiers.StoreConfig;
import io.spillway.tiers.StoreListener;
import java.net.URI;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import javax.cache.Cache;
import javax.cache.CacheException;
import javax.cache.CacheManager;
import javax.cache.configuration.Configuration;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.spi.CachingProvider;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The manager that users hold. Its monitor orders the creation of caches and its own closing. */
final class TieredCacheManager implements SpillwayCacheManager {
  private static final Logger LOG = LoggerFactory.getLogger(TieredCacheManager.class);

  private static final int MAX_CACHES = 10_000;

  /** What the manager was asked for with. */
  record Origin(CachingProvider provider, URI uri, ClassLoader loader, Properties properties) {}

  private final Origin origin;
  private final Settings settings;
  private final Storage storage;
  private final Pools pools;
  private final Consumer<CacheManager> onClose;
  private final CacheHost host = new Host();
  private final ConcurrentMap<String, TieredCache<?, ?>> caches = new ConcurrentHashMap<>();

  /** The caches made by the {@code create} setting that no {@code createCache} has adopted. */
  private final Set<Cache<?, ?>> declared = ConcurrentHashMap.newKeySet();

  /** Those among them that no caller has been given, which can be replaced unnoticed. */
  private final Set<Cache<?, ?>> unseen = ConcurrentHashMap.newKeySet();

  /**
   * Declared caches that are persistent, and are opened only when someone asks for them. Opening
   * one untyped, only for {@code createCache} to replace it, would drop its entries.
   */
  private final Set<String> deferred = ConcurrentHashMap.newKeySet();

  private final Object closing = new Object();
  private volatile boolean closed;

  /** Opens a manager that owns {@code storage}, even if this throws. */
  static TieredCacheManager open(
      Origin origin, Settings settings, Storage storage, Consumer<CacheManager> onClose) {
    var manager = new TieredCacheManager(origin, settings, storage, onClose);
    try {
      for (String name : settings.create()) {
        if (settings.durability(name).persistent()) {
          manager.deferred.add(name);
        } else {
          manager.declare(name);
        }
      }
    } catch (RuntimeException e) {
      manager.close();
      throw e instanceof CacheException ? e : new CacheException(e.getMessage(), e);
    }
    LOG.info("Opened cache manager {}: {}", origin.uri, settings.describe());
    return manager;
  }

  private TieredCacheManager(
      Origin origin, Settings settings, Storage storage, Consumer<CacheManager> onClose) {
    this.origin = origin;
    this.settings = settings;
    this.storage = storage;
    this.pools = new Pools(origin.loader);
    this.onClose = onClose;
  }

  private synchronized void declare(String name) {
    Cache<?, ?> cache = createCache(name, new MutableConfiguration<>());
    declared.add(cache);
    unseen.add(cache);
  }

  /**
   * Spring Boot creates its caches without asking whether they exist. So the first call for a
   * declared cache adopts it, if it asks for the same cache, or else replaces it, if nobody has it.
   */
  @Override
  @SuppressWarnings("unchecked") // an adopted cache has the configuration's types
  public synchronized <K, V, C extends Configuration<K, V>> Cache<K, V> createCache(
      String name, C configuration) {
    requireOpen();
    requireNonNull(name, "cacheName");
    requireNonNull(configuration, "configuration");
    TieredCache<?, ?> existing = caches.get(name);
    if (existing != null && !declared.contains(existing)) {
      throw new CacheException("Cache '" + name + "' already exists");
    }
    var config = Resolver.resolve(name, configuration, settings, storage.pairs());
    if (existing == null && caches.size() >= MAX_CACHES) {
      throw new CacheException(
          "Cannot create cache '" + name + "': a manager holds at most " + MAX_CACHES);
    }
    if (existing != null) {
      if (Resolver.areAlike(existing.configuration(), config)) {
        declared.remove(existing);
        unseen.remove(existing);
        return (Cache<K, V>) existing;
      }
      if (!unseen.contains(existing)) {
        throw new CacheException(
            "Cache '"
                + name
                + "' was declared in the settings and is in use with another configuration");
      }
      existing.close();
    }
    boolean isNamed = Resolver.persistsByName(name, configuration, settings);
    TieredCache<K, V> cache =
        TieredCache.open(
            name, config, host, storage.durables.prepare(name, config, isNamed, getClassLoader()));
    caches.put(name, cache);
    deferred.remove(name);
    return cache;
  }

  @Override
  public <K, V> @Nullable Cache<K, V> getCache(String name, Class<K> keyType, Class<V> valueType) {
    requireOpen();
    requireNonNull(keyType, "keyType");
    requireNonNull(valueType, "valueType");
    TieredCache<K, V> cache = handOut(name);
    // A cache that was declared without types serves as whatever it is asked for.
    if (cache != null
        && !(declared.contains(cache) && settings.types(name).equals(CacheTypes.ANY))) {
      Configuration<K, V> config = cache.configuration();
      if (!config.getKeyType().equals(keyType) || !config.getValueType().equals(valueType)) {
        throw new ClassCastException(
            "Cache '%s' maps %s to %s, not %s to %s"
                .formatted(
                    name,
                    config.getKeyType().getName(),
                    config.getValueType().getName(),
                    keyType.getName(),
                    valueType.getName()));
      }
    }
    return cache;
  }

  @Override
  public <K, V> @Nullable Cache<K, V> getCache(String name) {
    return handOut(name);
  }

  @SuppressWarnings("unchecked")
  private <K, V> @Nullable TieredCache<K, V> handOut(String name) {
    TieredCache<?, ?> cache = find(name);
    if (cache == null || unseen.contains(cache) || cache.isClosed()) {
      synchronized (this) { // createCache may be replacing it
        cache = caches.get(name);
        if (cache != null) {
          unseen.remove(cache);
        }
      }
    }
    return (TieredCache<K, V>) cache;
  }

  @Override
  public Iterable<String> getCacheNames() {
    requireOpen();
    Set<String> names = new TreeSet<>(deferred);
    names.addAll(caches.keySet());
    return Collections.unmodifiableSet(names);
  }

  @Override
  public void destroyCache(String name) {
    requireOpen();
    TieredCache<?, ?> cache = caches.get(requireNonNull(name, "cacheName"));
    if (cache != null) {
      cache.destroy();
    }
    synchronized (this) { // it may be stored without being open, or have been closing already
      TieredCache<?, ?> successor = caches.get(name);
      if (!closed && (successor == null || successor.isClosed())) {
        deferred.remove(name);
        storage.durables.erase(name);
      }
    }
  }

  @Override
  public void enableManagement(String name, boolean enabled) {
    TieredCache<?, ?> cache = find(name);
    if (cache != null) {
      cache.enableManagement(enabled);
    }
  }

  @Override
  public void enableStatistics(String name, boolean enabled) {
    TieredCache<?, ?> cache = find(name);
    if (cache != null) {
      cache.enableStatistics(enabled);
    }
  }

  @Override
  public Map<String, PairStatistics> pairStatistics() {
    return storage.statistics();
  }

  @Override
  public Optional<PairStatistics> offHeapStatistics() {
    return storage.offHeapStatistics();
  }

  @Override
  public boolean isFlashFailing() {
    return storage.isFailing();
  }

  /** Returns only once the manager has let go of its files, whoever began the closing. */
  @Override
  public void close() {
    synchronized (closing) {
      synchronized (this) {
        if (closed) {
          return;
        }
        closed = true;
      }
      closeParts();
    }
  }

  private void closeParts() {
    for (Cache<?, ?> cache : List.copyOf(caches.values())) {
      try {
        cache.close();
      } catch (RuntimeException e) {
        LOG.warn("Could not close cache '{}'", cache.getName(), e);
      }
    }
    try {
      storage.close();
    } finally {
      onClose.accept(this);
      pools.close();
    }
  }

  @Override
  public boolean isClosed() {
    return closed;
  }

  @Override
  public CachingProvider getCachingProvider() {
    return origin.provider;
  }

  @Override
  public URI getURI() {
    return origin.uri;
  }

  @Override
  public ClassLoader getClassLoader() {
    return origin.loader;
  }

  @Override
  public Properties getProperties() {
    return origin.properties;
  }

  @Override
  public <T> T unwrap(Class<T> type) {
    return Unwrap.as(type, this);
  }

  private @Nullable TieredCache<?, ?> find(String name) {
    requireOpen();
    if (deferred.contains(requireNonNull(name, "cacheName"))) {
      synchronized (this) {
        if (deferred.contains(name)) {
          declare(name);
        }
      }
    }
    return caches.get(name);
  }

  private void requireOpen() {
    if (closed) {
      throw new IllegalStateException("Cache manager " + origin.uri + " is closed");
    }
  }

  private final class Host implements CacheHost {
    @Override
    public CacheManager manager() {
      return TieredCacheManager.this;
    }

    @Override
    public Store createStore(StoreConfig config, StoreListener listener) {
      return storage.createStore(config, listener);
    }

    @Override
    public Executor workers() {
      return pools.workers;
    }

    @Override
    public Executor completers() {
      return pools::complete;
    }

    @Override
    public Executor eventThreads() {
      return pools.events;
    }

    @Override
    public @Nullable PairStatistics pairStatistics(String pair) {
      return storage.statistics(pair);
    }

    @Override
    public void forget(Cache<?, ?> cache) {
      caches.remove(cache.getName(), cache);
      declared.remove(cache);
      unseen.remove(cache);
    }
  }
}
