package io.spillway.spring.tests;

import io.spillway.SpillwayCache;
import io.spillway.SpillwayConfiguration;
import io.spillway.spring.SpillwayAutoConfiguration;
import javax.cache.CacheManager;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Small contexts, which have caching and nothing else. */
final class Contexts {
  static final String OURS = "io.spillway.SpillwayCachingProvider";
  static final String CAFFEINE = "com.github.benmanes.caffeine.jcache.spi.CaffeineCachingProvider";

  static final ApplicationContextRunner PLAIN =
      new ApplicationContextRunner()
          .withUserConfiguration(Caching.class)
          .withConfiguration(AutoConfigurations.of(Line.CACHE_AUTO_CONFIGURATION));
  static final ApplicationContextRunner STARTER =
      PLAIN.withConfiguration(AutoConfigurations.of(SpillwayAutoConfiguration.class));

  @Configuration(proxyBeanMethods = false)
  @EnableCaching
  static class Caching {
    @Bean
    Catalog catalog() {
      return new Catalog();
    }
  }

  private Contexts() {}

  /** Returns a cache as Spring's annotations would find it. */
  @SuppressWarnings("unchecked")
  static SpillwayCache<Object, Object> cache(ApplicationContext context, String name) {
    context.getBean(org.springframework.cache.CacheManager.class).getCache(name);
    return context.getBean(CacheManager.class).getCache(name).unwrap(SpillwayCache.class);
  }

  @SuppressWarnings("unchecked")
  static SpillwayConfiguration<?, ?> configuration(ApplicationContext context, String name) {
    return cache(context, name).getConfiguration(SpillwayConfiguration.class);
  }
}
