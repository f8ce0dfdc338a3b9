package io.spillway.spring.tests;

import static io.spillway.spring.tests.Contexts.STARTER;
import static io.spillway.spring.tests.Contexts.configuration;
import static org.assertj.core.api.Assertions.assertThat;

import io.spillway.SpillwayCacheManager;
import io.spillway.SpillwayConfiguration;
import java.util.concurrent.atomic.AtomicReference;
import javax.cache.configuration.Configuration;
import javax.cache.configuration.MutableConfiguration;
import org.junit.jupiter.api.Test;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.cache.CacheManager;
import org.springframework.cache.concurrent.ConcurrentMapCacheManager;
import org.springframework.cache.jcache.JCacheCacheManager;
import org.springframework.cache.support.NoOpCacheManager;
import org.springframework.cache.transaction.TransactionAwareCacheDecorator;

class AutoConfigurationTest {
  @Test
  void bootsCustomizersAndProperties_apply() {
    Line.ForProperties properties = given -> given.put("spillway.caches.made.heap.entries", "7");
    Line.ForJCache jcache = manager -> manager.createCache("made", new MutableConfiguration<>());
    Line.ForSpring spring = manager -> manager.setTransactionAware(true);
    STARTER
        .withPropertyValues("spring.cache.cache-names=named", "spillway.create=named")
        .withBean(Line.ForProperties.class, () -> properties)
        .withBean(Line.ForJCache.class, () -> jcache)
        .withBean(Line.ForSpring.class, () -> spring)
        .withBean(Configuration.class, () -> new SpillwayConfiguration<>().setHeapEntries(9))
        .run(
            context -> {
              var caches = context.getBean(CacheManager.class);
              assertThat(caches.getCacheNames()).containsExactly("made", "named");
              assertThat(caches.getCache("made"))
                  .isInstanceOf(TransactionAwareCacheDecorator.class);
              assertThat(configuration(context, "made").getHeapEntries()).hasValue(7);
              assertThat(configuration(context, "named").getHeapEntries()).hasValue(9);
              assertThat(configuration(context, "on demand").getHeapEntries()).hasValue(9);
            });
  }

  @Test
  void anotherCacheTypeOrManager_wins() {
    STARTER
        .withPropertyValues("spring.cache.type=none", "spring.cache.cache-names=theirs")
        .run(
            context -> {
              assertThat(context).getBean(CacheManager.class).isInstanceOf(NoOpCacheManager.class);
              assertThat(context.getBean(SpillwayCacheManager.class).getCacheNames()).isEmpty();
            });
    STARTER
        .withBean(ConcurrentMapCacheManager.class, () -> new ConcurrentMapCacheManager())
        .run(
            context ->
                assertThat(context)
                    .getBean(CacheManager.class)
                    .isInstanceOf(ConcurrentMapCacheManager.class));
  }

  @Test
  void anotherProvider_wins() {
    STARTER
        .withPropertyValues("spring.cache.jcache.provider=" + Contexts.CAFFEINE)
        .run(
            context -> {
              assertThat(context).doesNotHaveBean(SpillwayCacheManager.class);
              var manager = context.getBean(JCacheCacheManager.class).getCacheManager();
              assertThat(manager.getCachingProvider().getClass())
                  .hasToString("class " + Contexts.CAFFEINE);
            });
  }

  @Test
  void withoutMicrometer_statisticsStayOff() {
    STARTER
        .withClassLoader(new FilteredClassLoader("io.micrometer.core", "org.hibernate"))
        .run(context -> assertThat(configuration(context, "a").isStatisticsEnabled()).isFalse());
  }

  @Test
  void twoContexts_neitherShareNorCloseEachOthersCaches() {
    var inner = new AtomicReference<SpillwayCacheManager>();
    STARTER.run(
        first -> {
          first.getBean(Catalog.class).put("a", "first");
          STARTER.run(
              second -> {
                inner.set(second.getBean(SpillwayCacheManager.class));
                assertThat(second.getBean(Catalog.class).nothing("a")).isNull();
              });
          assertThat(inner.get().isClosed()).isTrue();
          assertThat(first.getBean(Catalog.class).nothing("a")).isEqualTo("first");
        });
  }
}
