package io.spillway.provider.config;

import io.spillway.SpillwayConfiguration;
import io.spillway.provider.settings.CacheSettings;
import io.spillway.provider.settings.CacheTypes;
import io.spillway.provider.settings.Durability;
import io.spillway.provider.settings.Settings;
import java.time.Duration;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import javax.cache.configuration.CompleteConfiguration;
import javax.cache.configuration.Configuration;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.expiry.EternalExpiryPolicy;
import javax.cache.expiry.ModifiedExpiryPolicy;
import javax.cache.expiry.TouchedExpiryPolicy;

/** Decides what a new cache will be, from its configuration and the manager's settings. */
public final class Resolver {
  private static final int MAX_NAME_LENGTH = 1024;

  private Resolver() {}

  /**
   * Returns a private copy of {@code given} with the settings filled in. Only its heap bound and
   * its weigher can still be absent, and the name or the factory of its serializer and its
   * admission.
   *
   * @param pairs the names of the manager's engine pairs
   * @throws IllegalArgumentException if the result cannot be honoured
   */
  public static <K, V> SpillwayConfiguration<K, V> resolve(
      String name, Configuration<K, V> given, Settings settings, Set<String> pairs) {
    SpillwayConfiguration<K, V> config = copy(given);
    CacheSettings template = settings.cache(name);
    fillTypes(config, settings.types(name));
    fillSwitches(config, template);
    // Only a SpillwayConfiguration can unpin: a framework hands one plain configuration, expiry
    // policy and all, to every cache, including those that must lose nothing.
    boolean asksForLoss = given instanceof SpillwayConfiguration && asksForLoss(config);
    boolean pinned = config.getPinned().orElse(template.pinned() && !asksForLoss);
    config.setPinned(pinned);
    if (!pinned) {
      CacheSettings unpinned = template.pinned() ? settings.unpinned(name) : template;
      fillTiers(config, unpinned);
      fillExpiry(config, unpinned);
    } else if (asksForLoss) {
      throw refuse(name, "it is pinned, so it can have no heap bound, lower tier or expiry");
    } else {
      config.setOffHeapEnabled(false).setFlashPair(SpillwayConfiguration.NO_FLASH);
      config.setExpiryPolicyFactory(EternalExpiryPolicy.factoryOf());
    }
    validate(name, config, pairs);
    fillDurability(name, config, settings.durability(name), settings.isPersistent());
    return config;
  }

  /** Returns whether this very cache is asked to persist, and not by a pattern or a default. */
  public static boolean persistsByName(String name, Configuration<?, ?> given, Settings settings) {
    return copy(given).getPersistent().orElse(settings.durability(name).isNamed());
  }

  /** Returns whether two resolved configurations describe the same cache. */
  public static boolean areAlike(SpillwayConfiguration<?, ?> a, SpillwayConfiguration<?, ?> b) {
    return a.equals(b)
        && a.isManagementEnabled() == b.isManagementEnabled()
        && a.getHeapEntries().equals(b.getHeapEntries())
        && a.getHeapBytes().equals(b.getHeapBytes())
        && a.getWeigherFactory().equals(b.getWeigherFactory())
        && a.getOffHeapEnabled().equals(b.getOffHeapEnabled())
        && a.getFlashPair().equals(b.getFlashPair())
        && a.getPinned().equals(b.getPinned())
        && a.getPersistent().equals(b.getPersistent())
        && a.getVersion().equals(b.getVersion())
        && a.getFlashAdmission().equals(b.getFlashAdmission())
        && a.getFlashAdmissionFactory().equals(b.getFlashAdmissionFactory())
        && a.getSerializer().equals(b.getSerializer())
        && a.getSerializerFactory().equals(b.getSerializerFactory());
  }

  /** Gives a configuration without types those that the settings declare. */
  @SuppressWarnings("unchecked") // it has none, so K and V are Object
  private static <K, V> void fillTypes(SpillwayConfiguration<K, V> config, CacheTypes declared) {
    if (new CacheTypes(config.getKeyType(), config.getValueType()).equals(CacheTypes.ANY)) {
      config.setTypes((Class<K>) declared.key(), (Class<V>) declared.value());
    }
  }

  private static void fillDurability(
      String name,
      SpillwayConfiguration<?, ?> config,
      Durability settings,
      boolean managerPersists) {
    boolean spills = !config.getFlashPair().orElseThrow().equals(SpillwayConfiguration.NO_FLASH);
    boolean persistent = config.getPersistent().orElse(settings.persistent() && spills);
    String version = config.getVersion().orElse(settings.version());
    if (persistent && !spills) {
      throw refuse(name, "it is pinned or has no flash, so it cannot be persistent");
    } else if (persistent && !managerPersists) {
      throw refuse(
          name,
          "its manager was opened without persistence. Set spillway.directory and spillway.caches."
              + name
              + ".persistent=true");
    } else if (persistent && Math.max(name.length(), version.length()) > MAX_NAME_LENGTH) {
      throw refuse(
          name,
          "a persistent cache's name and version can have at most "
              + MAX_NAME_LENGTH
              + " characters each");
    }
    config.setPersistent(persistent).setVersion(version);
  }

  private static <K, V> SpillwayConfiguration<K, V> copy(Configuration<K, V> given) {
    return new SpillwayConfiguration<>(
        given instanceof CompleteConfiguration<K, V> complete
            ? complete
            : new MutableConfiguration<K, V>()
                .setTypes(given.getKeyType(), given.getValueType())
                .setStoreByValue(given.isStoreByValue()));
  }

  private static boolean asksForLoss(SpillwayConfiguration<?, ?> config) {
    return hasHeapBound(config)
        || config.getOffHeapEnabled().orElse(false)
        || config.getFlashPair().filter(p -> !p.equals(SpillwayConfiguration.NO_FLASH)).isPresent()
        || !EternalExpiryPolicy.factoryOf().equals(config.getExpiryPolicyFactory());
  }

  private static boolean hasHeapBound(SpillwayConfiguration<?, ?> config) {
    return config.getHeapEntries().isPresent() || config.getHeapBytes().isPresent();
  }

  private static void fillSwitches(SpillwayConfiguration<?, ?> config, CacheSettings settings) {
    if (!Choice.STORE_BY_VALUE.isMadeBy(config) && settings.storeByValue() != null) {
      config.setStoreByValue(settings.storeByValue());
    }
    if (!Choice.STATISTICS.isMadeBy(config) && settings.statistics() != null) {
      config.setStatisticsEnabled(settings.statistics());
    }
    if (!Choice.MANAGEMENT.isMadeBy(config) && settings.management() != null) {
      config.setManagementEnabled(settings.management());
    }
    if (config.getSerializer().isEmpty() && config.getSerializerFactory().isEmpty()) {
      config.setSerializer(settings.serializer());
    }
    if (config.getFlashAdmission().isEmpty() && config.getFlashAdmissionFactory().isEmpty()) {
      config.setFlashAdmission(settings.admission());
    }
  }

  private static void fillTiers(SpillwayConfiguration<?, ?> config, CacheSettings settings) {
    if (!hasHeapBound(config)) {
      if (settings.heapBytes() != null) {
        config.setHeapBytes(settings.heapBytes());
      } else if (settings.heapEntries() != null) {
        config.setHeapEntries(settings.heapEntries());
      }
    }
    config.setOffHeapEnabled(config.getOffHeapEnabled().orElse(settings.offHeap()));
    if (config.getFlashPair().isEmpty()) {
      config.setFlashPair(
          Objects.requireNonNullElse(settings.pair(), SpillwayConfiguration.NO_FLASH));
    }
  }

  private static void fillExpiry(SpillwayConfiguration<?, ?> config, CacheSettings settings) {
    if (Choice.EXPIRY.isMadeBy(config)) {
      return;
    }
    Duration ttl = settings.ttl();
    Duration tti = settings.tti();
    if (ttl != null) {
      config.setExpiryPolicyFactory(ModifiedExpiryPolicy.factoryOf(inMillis(ttl)));
    } else if (tti != null) {
      config.setExpiryPolicyFactory(TouchedExpiryPolicy.factoryOf(inMillis(tti)));
    }
  }

  private static javax.cache.expiry.Duration inMillis(Duration duration) {
    return new javax.cache.expiry.Duration(
        TimeUnit.MILLISECONDS, TimeUnit.MILLISECONDS.convert(duration));
  }

  private static void validate(String name, SpillwayConfiguration<?, ?> config, Set<String> pairs) {
    String pair = config.getFlashPair().orElseThrow();
    if (!pair.equals(SpillwayConfiguration.NO_FLASH) && !pairs.contains(pair)) {
      throw refuse(name, "there is no engine pair '" + pair + "'; the manager has " + pairs);
    }
    if (config.getWeigherFactory().isPresent() && config.getHeapBytes().isEmpty()) {
      throw refuse(name, "a weigher needs a bound in bytes, from heap.size or setHeapBytes");
    }
  }

  private static IllegalArgumentException refuse(String name, String reason) {
    return new IllegalArgumentException("Cannot create cache '" + name + "': " + reason);
  }
}
