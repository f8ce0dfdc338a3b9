package io.spillway;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Set;
import javax.cache.CacheManager;
import javax.cache.Caching;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.spi.CachingProvider;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The provider as an application meets it: a real file, the real clock. */
@Timeout(60)
class ProviderTest {
  private final CachingProvider provider = new SpillwayCachingProvider();

  @AfterEach
  void close() {
    provider.close();
  }

  @Test
  void serviceLoader_findsTheProvider() {
    assertThat(Caching.getCachingProvider()).isInstanceOf(SpillwayCachingProvider.class);
  }

  @Test
  void noSettings_cacheIsBoundedAndSpills() {
    var config = new MutableConfiguration<Long, String>().setStatisticsEnabled(true);
    var cache = (SpillwayCache<Long, String>) provider.getCacheManager().createCache("c", config);
    for (long key = 0; key < 50_000; key++) {
      cache.put(key, "value " + key);
    }
    for (long key = 0; key < 50_000; key++) {
      assertThat(cache.get(key)).isEqualTo("value " + key);
    }

    CacheStatistics statistics = cache.statistics();
    assertThat(statistics.hits()).isEqualTo(50_000);
    assertThat(statistics.heap().entries()).isLessThanOrEqualTo(10_000);
    assertThat(statistics.flash().hits()).isGreaterThan(30_000);
    assertThat(statistics.pair().orElseThrow().bytesWritten()).isPositive();
  }

  @Test
  void idleCaches_startNoThreads() {
    Set<Thread> before = Thread.getAllStackTraces().keySet();
    CacheManager manager = provider.getCacheManager();
    for (int i = 0; i < 100; i++) {
      var cache = (SpillwayCache<?, ?>) manager.createCache("c" + i, new MutableConfiguration<>());
      cache.addEvictionListener((key, value, cause) -> {});
    }
    assertThat(before).containsAll(Thread.getAllStackTraces().keySet());
  }
}
