package io.spillway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.spillway.provider.manager.TestManager;
import io.spillway.spi.Serializer;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import javax.cache.Cache;
import javax.cache.CacheException;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableCacheEntryListenerConfiguration;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.expiry.CreatedExpiryPolicy;
import javax.cache.expiry.EternalExpiryPolicy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;

@Timeout(60)
class ConfigurationTest {
  @RegisterExtension final TestManager managers = new TestManager();

  @SuppressWarnings("unchecked")
  private static SpillwayConfiguration<Object, Object> shown(Cache<Object, Object> cache) {
    return cache.getConfiguration(SpillwayConfiguration.class);
  }

  @Test
  void settings_fillWhatIsLeftAtTheDefault() {
    var shown =
        shown(
            managers.cache(
                "defaults.statistics=true",
                "defaults.store-by-value=false",
                "caches.te*.ttl=5s",
                "caches.test.heap.size=2MB"));

    assertThat(shown.isStatisticsEnabled()).isTrue();
    assertThat(shown.isStoreByValue()).isFalse();
    assertThat(shown.getHeapBytes()).hasValue(2 << 20);
    assertThat(shown.getFlashPair()).hasValue("default");
    assertThat(shown.getExpiryPolicyFactory().create().getExpiryForUpdate())
        .isEqualTo(new javax.cache.expiry.Duration(TimeUnit.SECONDS, 5));
  }

  @Test
  void spillwayConfiguration_winsEvenAtTheDefault() {
    var config =
        new SpillwayConfiguration<>()
            .setStatisticsEnabled(false)
            .setStoreByValue(true)
            .setExpiryPolicyFactory(EternalExpiryPolicy.factoryOf())
            .setFlashPair(SpillwayConfiguration.NO_FLASH)
            .setHeapEntries(7);
    var cache =
        managers.cache(
            config,
            "defaults.statistics=true",
            "defaults.store-by-value=false",
            "defaults.ttl=5s",
            "defaults.heap.size=2MB");

    assertThat(shown(cache)).isEqualTo(config);
    assertThat(shown(cache).getHeapEntries()).hasValue(7);
    assertThat(cache.statistics().pair()).isEmpty();
  }

  @Test
  void getConfiguration_returnsACopy() {
    SpillwayCache<Object, Object> cache = managers.cache();
    shown(cache).setStatisticsEnabled(true);
    assertThat(shown(cache).isStatisticsEnabled()).isFalse();
  }

  @Test
  void whatCannotBeHonoured_isRefusedByName() {
    assertThatThrownBy(() -> managers.cache(new SpillwayConfiguration<>().setFlashPair("fast")))
        .hasMessageContainingAll("'fast'", "[default]");
    assertThatThrownBy(() -> managers.cache("defaults.ttl=1h", "defaults.tti=1m"))
        .hasMessageContainingAll("ttl", "tti");
    assertThatThrownBy(
            () -> managers.cache(new SpillwayConfiguration<>().setPinned(true).setHeapEntries(1)))
        .hasMessageContaining("pinned");
    assertThatThrownBy(
            () ->
                managers.cache(new SpillwayConfiguration<>().setWeigherFactory(() -> (k, v) -> 1)))
        .hasMessageContaining("heap.size");
    assertThatThrownBy(() -> managers.cache("defaults.serializer=java.lang.String"))
        .hasMessageContainingAll("java.lang.String", Serializer.class.getName());
  }

  @Test
  void pinned_losesNothingToTinyDefaultsOrAFrameworksPolicy() {
    var shared =
        new MutableConfiguration<Integer, Integer>()
            .setExpiryPolicyFactory(
                CreatedExpiryPolicy.factoryOf(javax.cache.expiry.Duration.ONE_MINUTE));
    var cache =
        managers.cache(
            shared, "defaults.heap.entries=1", "defaults.ttl=1s", "caches.test.pinned=true");
    IntStream.range(0, 20_000).forEach(i -> cache.put(i, i));
    managers.advance(Duration.ofDays(1));

    assertThat(cache.statistics().heap().entries()).isEqualTo(20_000);
    assertThat(cache.get(0)).isZero();
    assertThatThrownBy(() -> cache.setHeapEntries(1)).hasMessageContaining("pinned");
    assertThatThrownBy(() -> cache.put(1, 1, Duration.ofSeconds(1))).hasMessageContaining("pinned");
  }

  @Test
  void pinnedBySettings_butUnpinnedInCode_takesTheDefaults() {
    for (var config :
        List.of(
            new SpillwayConfiguration<>().setPinned(false),
            new SpillwayConfiguration<>().setHeapEntries(7))) {
      var shown = shown(managers.cache(config, "defaults.ttl=5s", "caches.test.pinned=true"));

      assertThat(shown.getPinned()).hasValue(false);
      assertThat(shown.getFlashPair()).hasValue("default");
      assertThat(shown.getExpiryPolicyFactory().create().getExpiryForCreation())
          .isEqualTo(new javax.cache.expiry.Duration(TimeUnit.SECONDS, 5));
    }
  }

  @Test
  void declaredCache_isAdoptedByTheFirstCreateCacheOnly() {
    CacheManager manager = managers.open("create=a");
    Cache<String, String> declared = manager.getCache("a", String.class, String.class);
    declared.put("k", "v");

    assertThat((Object) manager.createCache("a", new MutableConfiguration<>())).isSameAs(declared);
    assertThat(declared.get("k")).isEqualTo("v");
    assertThatThrownBy(() -> manager.createCache("a", new MutableConfiguration<>()))
        .isInstanceOf(CacheException.class);
  }

  @Test
  void declaredCache_takesAnotherConfigurationUnlessItIsInUse() {
    CacheManager manager = managers.open("create=unused,used");
    var byReference = new MutableConfiguration<>().setStoreByValue(false);
    Cache<Object, Object> used = manager.getCache("used");

    assertThat(shown(manager.createCache("unused", byReference)).isStoreByValue()).isFalse();
    assertThatThrownBy(() -> manager.createCache("used", byReference))
        .hasMessageContainingAll("'used'", "in use with another configuration");
    assertThat(used.isClosed()).isFalse();
  }

  @Test
  void createCache_whenAFactoryFails_closesWhatItMadeAndFreesTheName() {
    CacheManager manager = managers.open();
    AtomicInteger closes = new AtomicInteger();
    var config =
        new SpillwayConfiguration<>().setSerializerFactory(() -> new ValuesTest.Text(closes));
    config.addCacheEntryListenerConfiguration(
        new MutableCacheEntryListenerConfiguration<>(() -> null, null, false, false));

    assertThatThrownBy(() -> manager.createCache("c", config)).hasMessageContaining("null");
    assertThat(closes).hasValue(1);
    assertThat(manager.getCacheNames()).isEmpty();
  }

  @Test
  void close_whileIterating_failsTheIterator() {
    Cache<Integer, String> cache = managers.cache();
    cache.put(1, "one");
    Iterator<?> entries = cache.iterator();

    cache.close();

    assertThatThrownBy(() -> entries.forEachRemaining(entry -> {}))
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContaining("closed");
  }

  @Test
  void close_twice_leavesTheNextCacheOfThatNameAlone() {
    CacheManager manager = managers.open();
    Cache<Object, Object> first = manager.createCache("c", new MutableConfiguration<>());
    first.put("k", "v");
    first.close();
    Cache<Object, Object> second = manager.createCache("c", new MutableConfiguration<>());
    first.close();

    assertThat((Object) manager.getCache("c")).isSameAs(second);
    assertThat(second.get("k")).isNull();
  }
}
