package io.spillway.provider.cache;

import io.spillway.CacheStatistics;
import io.spillway.SpillwayConfiguration;
import io.spillway.provider.management.Management;
import io.spillway.spi.EvictionListener;
import java.util.function.Consumer;
import java.util.function.Supplier;
import javax.cache.configuration.CacheEntryListenerConfiguration;
import javax.cache.event.EventType;

/**
 * The part of a cache that can be changed while it runs: its configuration, listeners and MBeans,
 * and its end. These changes are rare, so one monitor orders them.
 */
final class Administration<K, V> {
  private final Entries<K, V> entries;
  private final HeapLimits<K, V> heapLimits;
  private final Management management;
  private final Supplier<CacheStatistics> snapshots;
  private final SpillwayConfiguration<K, V> config;
  private boolean closed;

  Administration(
      SpillwayConfiguration<K, V> config,
      Entries<K, V> entries,
      HeapLimits<K, V> heapLimits,
      Management management,
      Supplier<CacheStatistics> snapshots) {
    this.config = config;
    this.entries = entries;
    this.heapLimits = heapLimits;
    this.management = management;
    this.snapshots = snapshots;
  }

  /** Puts the initial configuration into effect. */
  synchronized void start() {
    config.getCacheEntryListenerConfigurations().forEach(entries.events::register);
    watch();
    applySwitches();
  }

  synchronized SpillwayConfiguration<K, V> configuration() {
    return new SpillwayConfiguration<>(config);
  }

  synchronized void enableStatistics(boolean enabled) {
    config.setStatisticsEnabled(enabled);
    applySwitches();
  }

  synchronized void enableManagement(boolean enabled) {
    config.setManagementEnabled(enabled);
    applySwitches();
  }

  synchronized void resize(Consumer<SpillwayConfiguration<K, V>> setBound) {
    setBound.accept(config);
    entries.store.resize(heapLimits.of(config));
  }

  synchronized void register(CacheEntryListenerConfiguration<K, V> listener) {
    config.addCacheEntryListenerConfiguration(listener); // refuses a duplicate
    try {
      entries.events.register(listener);
    } catch (RuntimeException e) {
      config.removeCacheEntryListenerConfiguration(listener);
      throw e;
    }
    watch();
  }

  synchronized void deregister(CacheEntryListenerConfiguration<K, V> listener) {
    config.removeCacheEntryListenerConfiguration(listener);
    entries.events.deregister(listener);
    watch();
  }

  synchronized void addEvictionListener(EvictionListener<? super K, ? super V> listener) {
    entries.events.addEvictionListener(listener);
    watch();
  }

  synchronized void removeEvictionListener(EvictionListener<? super K, ? super V> listener) {
    entries.events.removeEvictionListener(listener);
    watch();
  }

  synchronized void close() {
    closed = true;
    applySwitches();
    entries.events.close();
  }

  private void watch() {
    entries.store.watchExpiry(entries.events.wants(EventType.EXPIRED));
    entries.store.watchEvictions(entries.events.wantsEvictions());
  }

  private void applySwitches() {
    boolean statistics = config.isStatisticsEnabled() && !closed;
    entries.counters.setEnabled(statistics);
    entries.store.recordStats(statistics);
    if (statistics) {
      management.showStatistics(entries.counters, snapshots);
    } else {
      management.hideStatistics();
    }
    if (config.isManagementEnabled() && !closed) {
      management.showConfiguration(this::configuration);
    } else {
      management.hideConfiguration();
    }
  }
}
