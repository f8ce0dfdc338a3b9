package io.spillway.spring;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.binder.BaseUnits;
import io.micrometer.core.instrument.binder.cache.CacheMeterBinder;
import io.spillway.CacheStatistics;
import io.spillway.SpillwayCache;
import io.spillway.SpillwayCacheManager;
import io.spillway.TierStatistics;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import javax.cache.Cache;

/**
 * One cache's meters, with the tags that Boot gives to those of any other provider. They find the
 * cache by name, so they follow one that is destroyed and made again.
 */
final class CacheMeters extends CacheMeterBinder<SpillwayCacheManager> {
  private final SpillwayCacheManager manager;
  private final String name;

  CacheMeters(SpillwayCacheManager manager, String name) {
    super(manager, name, Tags.of("cache.manager", "cacheManager", "name", name));
    this.manager = manager;
    this.name = name;
  }

  @Override
  protected Long size() {
    return read(
        cache -> cache.heap().entries() + cache.offHeap().entries() + cache.flash().entries());
  }

  @Override
  protected long hitCount() {
    return read(CacheStatistics::hits);
  }

  @Override
  protected Long missCount() {
    return read(CacheStatistics::misses);
  }

  @Override
  protected Long evictionCount() {
    return read(CacheStatistics::evictions);
  }

  @Override
  protected long putCount() {
    return read(CacheStatistics::puts);
  }

  @Override
  protected void bindImplementationSpecificMetrics(MeterRegistry registry) {
    FunctionCounter.builder("cache.removals", manager, it -> read(CacheStatistics::removals))
        .description("The entries that callers removed")
        .tags(getTagsWithCacheName())
        .register(registry);
    bindTier("heap", CacheStatistics::heap, registry);
    bindTier("offheap", CacheStatistics::offHeap, registry);
    bindTier("flash", CacheStatistics::flash, registry);
  }

  private void bindTier(
      String tierName, Function<CacheStatistics, TierStatistics> tier, MeterRegistry registry) {
    Tags tags = Tags.concat(getTagsWithCacheName(), "tier", tierName);
    Gauge.builder("cache.tier.entries", manager, it -> read(cache -> tier.apply(cache).entries()))
        .description("The entries that the tier holds")
        .tags(tags)
        .register(registry);
    Gauge.builder("cache.tier.size", manager, it -> read(cache -> tier.apply(cache).bytes()))
        .description("The bytes that the tier holds")
        .baseUnit(BaseUnits.BYTES)
        .tags(tags)
        .register(registry);
    FunctionCounter.builder(
            "cache.tier.hits", manager, it -> read(cache -> tier.apply(cache).hits()))
        .description("The lookups that the tier answered")
        .tags(tags)
        .register(registry);
  }

  private long read(ToLongFunction<CacheStatistics> figure) {
    try {
      Cache<?, ?> cache = manager.getCache(name);
      return cache == null ? 0 : figure.applyAsLong(cache.unwrap(SpillwayCache.class).statistics());
    } catch (IllegalStateException closed) {
      return 0; // a registry may publish once more as the context closes
    }
  }
}
