package io.spillway.provider.cache;

import static java.util.Objects.requireNonNull;

import io.spillway.CacheStatistics;
import io.spillway.SpillwayCache;
import io.spillway.SpillwayConfiguration;
import io.spillway.provider.codec.Marshaller;
import io.spillway.provider.codec.Serializers;
import io.spillway.provider.config.Resources;
import io.spillway.provider.event.Events;
import io.spillway.provider.expiry.Expiry;
import io.spillway.provider.management.Counters;
import io.spillway.provider.management.Management;
import io.spillway.provider.management.Snapshots;
import io.spillway.spi.EvictionListener;
import io.spillway.spi.Weigher;
import io.spillway.tiers.Store;
import io.spillway.tiers.StoreConfig;
import io.spillway.tiers.codec.Codecs;
import io.spillway.tiers.codec.DictionaryLog;
import io.spillway.tiers.codec.ValueCodec;
import io.spillway.tiers.nvm.Persisted;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.configuration.CacheEntryListenerConfiguration;
import javax.cache.configuration.Configuration;
import javax.cache.expiry.ExpiryPolicy;
import javax.cache.integration.CacheLoader;
import javax.cache.integration.CompletionListener;
import javax.cache.processor.EntryProcessor;
import javax.cache.processor.EntryProcessorResult;
import org.jspecify.annotations.Nullable;

/** The cache that users hold. It checks their arguments and passes each call on. */
public final class TieredCache<K, V> implements SpillwayCache<K, V> {
  private final String name;
  private final CacheHost host;
  private final Resources resources;
  private final String pair;
  private final boolean pinned;
  private final Entries<K, V> entries;
  private final Reads<K, V> reads;
  private final Loads<K, V> loads;
  private final Writes<K, V> writes;
  private final BulkWrites<K, V> bulkWrites;
  private final Processing<K, V> processing;
  private final Administration<K, V> administration;

  /** The store, if its values need no copying and a read changes no deadline. */
  private final @Nullable Store plainHits;

  private final AtomicBoolean closed = new AtomicBoolean();

  /**
   * Opens a cache with a resolved configuration, which it keeps. A failure leaves nothing open.
   *
   * @param persisted what keeps its entries across runs, if anything does
   */
  public static <K, V> TieredCache<K, V> open(
      String name,
      SpillwayConfiguration<K, V> config,
      CacheHost host,
      @Nullable Persisted persisted) {
    Resources resources = new Resources();
    TieredCache<K, V> cache = null;
    try {
      cache = new TieredCache<>(name, config, host, persisted, resources);
      cache.administration.start();
      return cache;
    } catch (RuntimeException | Error e) {
      if (cache != null) {
        cache.close();
      }
      resources.close();
      throw e;
    }
  }

  private TieredCache(
      String name,
      SpillwayConfiguration<K, V> config,
      CacheHost host,
      @Nullable Persisted persisted,
      Resources resources) {
    this.name = name;
    this.host = host;
    this.resources = resources;
    pair = config.getFlashPair().orElseThrow();
    pinned = config.getPinned().orElseThrow();

    // The user's factories may throw, so they all run before there is a store to leak.
    var loaders = config.getCacheLoaderFactory();
    CacheLoader<K, V> loader = loaders == null ? null : resources.create(loaders);
    var writers = config.isWriteThrough() ? config.getCacheWriterFactory() : null;
    var writer = new WriteThrough<K, V>(writers == null ? null : resources.create(writers));
    ExpiryPolicy policy = resources.create(config.getExpiryPolicyFactory());
    var weighers = config.getWeigherFactory();
    Weigher<? super K, ? super V> weigher =
        weighers.isEmpty() ? null : resources.create(weighers.get());
    var admission = Admissions.of(config, host.manager().getClassLoader(), resources);
    Codecs codecs =
        Serializers.codecs(
            config,
            host.manager().getClassLoader(),
            resources,
            serializer ->
                persisted == null
                    ? DictionaryLog.NONE
                    : persisted.withTerm("serializer", serializer));

    ValueCodec values = codecs.values(config.isStoreByValue());
    var marshaller = new Marshaller<K, V>(name, config, codecs.keys(), values);
    var heapLimits = new HeapLimits<K, V>(marshaller, weigher);
    var events = new Events<K, V>(this, marshaller, host.eventThreads());
    String spillsTo = pair.equals(SpillwayConfiguration.NO_FLASH) ? null : pair;
    Store store =
        host.createStore(
            new StoreConfig(
                name,
                heapLimits.of(config),
                spillsTo,
                config.getOffHeapEnabled().orElseThrow(),
                codecs.keys(),
                values,
                admission.apply(marshaller),
                persisted),
            events);
    var counters = new Counters(store::evictionCount);
    entries = new Entries<>(store, marshaller, new Expiry(policy, store::now), events, counters);
    plainHits = config.isStoreByValue() || entries.expiry.slides() ? null : store;
    loads = new Loads<>(entries, loader, config.isReadThrough());
    reads = new Reads<>(entries, loads);
    writes = new Writes<>(entries, writer);
    bulkWrites = new BulkWrites<>(entries, writer);
    processing = new Processing<>(entries, loads, writer);
    var management = new Management(host.manager().getURI(), name);
    administration = new Administration<>(config, entries, heapLimits, management, this::snapshot);
  }

  /**
   * The plainest hit passes through nothing but the store. Its time goes to cache misses, which the
   * processor overlaps only between calls that are short. A closed store has no hits.
   */
  @Override
  @SuppressWarnings("unchecked")
  public @Nullable V get(K key) {
    Object hit = plainHits == null ? null : plainHits.quickHit(requireNonNull(key, "key"));
    return hit != null ? (V) hit : reads.get(checked(key));
  }

  @Override
  public Map<K, V> getAll(Set<? extends K> keys) {
    return reads.getAll(checkedAll(keys));
  }

  @Override
  @SuppressWarnings("NullAway") // it loses the annotation on the type argument
  public CompletableFuture<@Nullable V> getAsync(K key) {
    return reads.getAsync(checked(key), host.completers(), host.workers());
  }

  @Override
  @SuppressWarnings("NullAway") // it loses the annotation on the type argument
  public CompletableFuture<@Nullable V> getAsync(K key, Executor executor) {
    return reads.getAsync(checked(key), requireNonNull(executor, "executor"), executor);
  }

  @Override
  public CompletableFuture<Map<K, V>> getAllAsync(Set<? extends K> keys) {
    return getAllAsync(keys, host.workers());
  }

  @Override
  public CompletableFuture<Map<K, V>> getAllAsync(Set<? extends K> keys, Executor executor) {
    return reads.getAllAsync(checkedAll(keys), requireNonNull(executor, "executor"));
  }

  @Override
  public @Nullable V getOrCompute(K key, Function<? super K, ? extends @Nullable V> function) {
    return reads.getOrCompute(checked(key), requireNonNull(function, "function"));
  }

  @Override
  public boolean containsKey(K key) {
    return entries.store.peek(checked(key)) != null;
  }

  @Override
  public void loadAll(
      Set<? extends K> keys, boolean replaceExisting, @Nullable CompletionListener listener) {
    loads.loadAll(checkedAll(keys), replaceExisting, listener, host.workers());
  }

  @Override
  public void put(K key, V value) {
    writes.put(checked(key), value, null);
  }

  @Override
  public void put(K key, V value, Duration timeToLive) {
    requireNotPinned();
    if (timeToLive.isNegative()) {
      throw new IllegalArgumentException("The time to live is negative: " + timeToLive);
    }
    writes.put(checked(key), value, timeToLive);
  }

  @Override
  public @Nullable V getAndPut(K key, V value) {
    return writes.swap(checked(key), value, /* evenIfAbsent= */ true);
  }

  @Override
  public void putAll(Map<? extends K, ? extends V> values) {
    requireOpen();
    bulkWrites.putAll(requireNonNull(values, "map"));
  }

  @Override
  public boolean putIfAbsent(K key, V value) {
    return writes.putIfAbsent(checked(key), value);
  }

  @Override
  public boolean remove(K key) {
    return writes.remove(checked(key));
  }

  @Override
  public boolean remove(K key, V oldValue) {
    return writes.remove(checked(key), requireNonNull(oldValue, "oldValue"));
  }

  @Override
  public @Nullable V getAndRemove(K key) {
    return writes.getAndRemove(checked(key));
  }

  @Override
  public boolean replace(K key, V oldValue, V newValue) {
    return writes.replace(checked(key), requireNonNull(oldValue, "oldValue"), newValue);
  }

  @Override
  public boolean replace(K key, V value) {
    return writes.replace(checked(key), null, value);
  }

  @Override
  public @Nullable V getAndReplace(K key, V value) {
    return writes.swap(checked(key), value, /* evenIfAbsent= */ false);
  }

  @Override
  public void removeAll(Set<? extends K> keys) {
    bulkWrites.removeAll(checkedAll(keys));
  }

  @Override
  public void removeAll() {
    requireOpen();
    bulkWrites.removeAll();
  }

  @Override
  public void clear() {
    requireOpen();
    entries.store.clear();
  }

  @Override
  public <T> @Nullable T invoke(K key, EntryProcessor<K, V, T> processor, Object... arguments) {
    return processing.invoke(checked(key), requireNonNull(processor, "processor"), arguments);
  }

  @Override
  public <T> Map<K, EntryProcessorResult<T>> invokeAll(
      Set<? extends K> keys, EntryProcessor<K, V, T> processor, Object... arguments) {
    return processing.invokeAll(
        checkedAll(keys), requireNonNull(processor, "processor"), arguments);
  }

  @Override
  public Iterator<Cache.Entry<K, V>> iterator() {
    requireOpen();
    return new EntryIterator<>(this, entries);
  }

  @Override
  public <C extends Configuration<K, V>> C getConfiguration(Class<C> type) {
    return Unwrap.as(type, configuration());
  }

  /** Returns a copy of the configuration as it is now. */
  public SpillwayConfiguration<K, V> configuration() {
    return administration.configuration();
  }

  @Override
  public void registerCacheEntryListener(CacheEntryListenerConfiguration<K, V> listener) {
    requireOpen();
    administration.register(requireNonNull(listener, "listener"));
  }

  @Override
  public void deregisterCacheEntryListener(CacheEntryListenerConfiguration<K, V> listener) {
    requireOpen();
    administration.deregister(requireNonNull(listener, "listener"));
  }

  @Override
  public void addEvictionListener(EvictionListener<? super K, ? super V> listener) {
    requireOpen();
    administration.addEvictionListener(requireNonNull(listener, "listener"));
  }

  @Override
  public void removeEvictionListener(EvictionListener<? super K, ? super V> listener) {
    requireOpen();
    administration.removeEvictionListener(requireNonNull(listener, "listener"));
  }

  @Override
  public void setHeapEntries(long entries) {
    requireNotPinned();
    administration.resize(config -> config.setHeapEntries(entries));
  }

  @Override
  public void setHeapBytes(long bytes) {
    requireNotPinned();
    administration.resize(config -> config.setHeapBytes(bytes));
  }

  /** Does the work of {@link CacheManager#enableStatistics}. */
  public void enableStatistics(boolean enabled) {
    administration.enableStatistics(enabled);
  }

  /** Does the work of {@link CacheManager#enableManagement}. */
  public void enableManagement(boolean enabled) {
    administration.enableManagement(enabled);
  }

  @Override
  public CacheStatistics statistics() {
    requireOpen();
    return snapshot();
  }

  @Override
  public String getName() {
    return name;
  }

  @Override
  public CacheManager getCacheManager() {
    return host.manager();
  }

  @Override
  public void close() {
    end(Store::close);
  }

  /** Closes the cache, and erases its entries even if it is persistent. */
  public void destroy() {
    end(Store::destroy);
  }

  /** The name is given up last, so that the next cache to take it finds its MBeans and entries. */
  private void end(Consumer<Store> ending) {
    if (!closed.getAndSet(true)) {
      try {
        administration.close();
        loads.close();
        ending.accept(entries.store);
      } finally {
        host.forget(this);
        resources.close();
      }
    }
  }

  @Override
  public boolean isClosed() {
    return closed.get();
  }

  @Override
  public <T> T unwrap(Class<T> type) {
    return Unwrap.as(type, this);
  }

  @Override
  public String toString() {
    return "SpillwayCache[" + name + "]";
  }

  private CacheStatistics snapshot() {
    return Snapshots.ofCache(
        entries.counters,
        entries.events.droppedCount(),
        entries.store.stats(),
        host.pairStatistics(pair));
  }

  private K checked(K key) {
    requireOpen();
    return requireNonNull(key, "key");
  }

  private List<K> checkedAll(Set<? extends K> keys) {
    requireOpen();
    // Through a set of our own, since the caller's may tell equal keys apart.
    List<K> list = new ArrayList<>(new LinkedHashSet<>(requireNonNull(keys, "keys")));
    list.forEach(key -> requireNonNull(key, "keys holds null"));
    return list;
  }

  private void requireOpen() {
    if (closed.get()) {
      throw new IllegalStateException("Cache '" + name + "' is closed");
    }
  }

  private void requireNotPinned() {
    requireOpen();
    if (pinned) {
      throw new IllegalStateException(
          "Cache '" + name + "' is pinned, so it has no heap bound and no expiry");
    }
  }
}
