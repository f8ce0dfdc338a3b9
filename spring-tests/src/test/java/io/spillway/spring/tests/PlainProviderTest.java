package io.spillway.spring.tests;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.binder.cache.JCacheMetrics;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.List;
import javax.cache.CacheManager;
import org.junit.jupiter.api.Test;
import org.springframework.boot.test.util.TestPropertyValues;
import org.springframework.cache.jcache.JCacheCache;

/** Boot's own JCache configuration, with a second provider on the class path and ours named. */
class PlainProviderTest extends AnnotationContract {
  @Override
  List<Class<?>> autoConfigurations() {
    return List.of(Line.CACHE_AUTO_CONFIGURATION);
  }

  @Override
  TestPropertyValues properties() {
    return Manual.properties("Without the starter").and("spring.cache.cache-names=catalog,prices");
  }

  @Test
  void caches_areSpringsOwn() {
    assertThat(springCache()).isExactlyInstanceOf(JCacheCache.class);
  }

  @Test
  void jcacheMetrics_findTheMBeans() {
    context.getBean(CacheManager.class).enableStatistics("prices", true);
    var registry = new SimpleMeterRegistry();
    var prices = JCacheMetrics.monitor(registry, Contexts.cache(context, "prices"));
    prices.put("a", 1);
    prices.get("a");
    prices.get("a");
    prices.get("b");
    assertThat(registry.get("cache.gets").tag("result", "hit").functionCounter().count())
        .isEqualTo(2);
    assertThat(registry.get("cache.gets").tag("result", "miss").functionCounter().count()).isOne();
    assertThat(registry.get("cache.puts").functionCounter().count()).isOne();
  }
}
