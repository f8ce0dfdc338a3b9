package io.spillway.spring.tests;

import org.springframework.boot.actuate.health.Health;
import org.springframework.boot.actuate.health.HealthEndpoint;
import org.springframework.boot.actuate.health.HealthIndicator;
import org.springframework.boot.autoconfigure.cache.CacheAutoConfiguration;
import org.springframework.boot.autoconfigure.cache.CacheManagerCustomizer;
import org.springframework.boot.autoconfigure.cache.JCacheManagerCustomizer;
import org.springframework.boot.autoconfigure.cache.JCachePropertiesCustomizer;
import org.springframework.boot.test.autoconfigure.orm.jpa.DataJpaTest;
import org.springframework.cache.jcache.JCacheCacheManager;
import org.springframework.context.ApplicationContext;

/** The types that moved between Boot's lines, as Boot 3 has them. */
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
