package io.spillway.provider.manager;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.spillway.SpillwayCache;
import io.spillway.SpillwayCacheManager;
import io.spillway.SpillwayCachingProvider;
import io.spillway.device.testing.FaultyDevice;
import io.spillway.provider.settings.Settings;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicReference;
import javax.cache.CacheManager;
import javax.cache.configuration.Configuration;
import javax.cache.configuration.MutableConfiguration;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Opens real managers over a memory device and a clock that tests move, and closes them after. */
public final class TestManager implements AfterEachCallback {
  public static final Instant START = Instant.parse("2030-01-01T00:00:00Z");

  private final AtomicReference<Instant> now = new AtomicReference<>(START);
  private final List<SpillwayCacheManager> opened = new ArrayList<>();
  private FaultyDevice device;
  private Storage storage;

  /** Opens a manager; each setting is {@code key=value}, without the {@code spillway.} prefix. */
  public SpillwayCacheManager open(String... settings) {
    Properties properties = properties(settings);
    properties.putIfAbsent("spillway.flash.size", "64MB");
    ClassLoader loader = getClass().getClassLoader();
    Settings loaded = Settings.load(null, loader, properties);
    storage =
        Storage.over(loaded, flash -> device = FaultyDevice.seeded(1, flash.sizeBytes()), now::get);
    var origin =
        new TieredCacheManager.Origin(
            new SpillwayCachingProvider(), Managers.DEFAULT_URI, loader, properties);
    SpillwayCacheManager manager = TieredCacheManager.open(origin, loaded, storage, closed -> {});
    opened.add(manager);
    return manager;
  }

  /** Opens a manager, and in it a cache named {@code test}. */
  public <K, V> SpillwayCache<K, V> cache(Configuration<K, V> config, String... settings) {
    return (SpillwayCache<K, V>) open(settings).createCache("test", config);
  }

  public <K, V> SpillwayCache<K, V> cache(String... settings) {
    return cache(new MutableConfiguration<K, V>(), settings);
  }

  /** The device of the manager opened last. */
  public FaultyDevice device() {
    return device;
  }

  public void advance(Duration duration) {
    now.updateAndGet(instant -> instant.plus(duration));
  }

  public static Properties properties(String... settings) {
    Properties properties = new Properties();
    for (String setting : settings) {
      String[] parts = setting.split("=", 2);
      properties.setProperty("spillway." + parts[0], parts[1]);
    }
    return properties;
  }

  /**
   * Moves a cache of the last manager to the device, checks that it has {@code entries} there, and
   * leaves its heap small.
   */
  public void spill(SpillwayCache<?, ?> cache, long entries) {
    eventually(
        () -> {
          cache.setHeapBytes(1);
          storage.driver.flush();
          assertThat(cache.statistics().heap().entries()).as("on the heap").isZero();
          assertThat(cache.statistics().flash().entries()).as("on flash").isEqualTo(entries);
        });
    cache.setHeapEntries(100);
  }

  /** Moves a cache of the last manager to the tiers below its heap, and leaves its heap small. */
  public void settle(SpillwayCache<?, ?> cache) {
    cache.setHeapBytes(1);
    assertThat(storage.driver.flush()).isTrue();
    cache.setHeapEntries(100);
  }

  public static void eventually(Runnable assertion) {
    await()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(1))
        .pollInSameThread()
        .atMost(Duration.ofSeconds(20))
        .untilAsserted(assertion::run);
  }

  @Override
  public void afterEach(ExtensionContext context) {
    opened.forEach(CacheManager::close);
  }
}
