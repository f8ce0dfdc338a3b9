package io.spillway.spring.tests;

import org.springframework.boot.cache.autoconfigure.CacheAutoConfiguration;
import org.springframework.boot.cache.autoconfigure.CacheManagerCustomizer;
import org.springframework.boot.cache.autoconfigure.JCacheManagerCustomizer;
import org.springframework.boot.cache.autoconfigure.JCachePropertiesCustomizer;
import org.springframework.boot.data.jpa.test.autoconfigure.DataJpaTest;
import org.springframework.boot.health.actuate.endpoint.HealthEndpoint;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.cache.jcache.JCacheCacheManager;
import org.springframework.context.ApplicationContext;

/** The types that moved between Boot's lines, as Boot 4 has them. */
final class Line {
  static final Class<?> CACHE_AUTO_CONFIGURATION = CacheAutoConfiguration.class;

  interface ForProperties extends JCachePropertiesCustomizer {}

  interface ForJCache extends JCacheManagerCustomizer {}

  interface ForSpring extends CacheManagerCustomizer<JCacheCacheManager> {}

  @DataJpaTest
  static class JpaSlice {}

  private Line() {}

  static String flashHealth(ApplicationContext context) {
    Health health = context.getBean("spillwayHealthIndicator", HealthIndicator.class).health();
    return health.getStatus() + " " + health.getDetails().get("flash");
  }

  static String applicationHealth(ApplicationContext context) {
    return context.getBean(HealthEndpoint.class).health().getStatus().getCode();
  }
}
