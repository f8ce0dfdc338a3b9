package io.spillway.spring;

import io.spillway.SpillwayCacheManager;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.actuate.autoconfigure.health.ConditionalOnEnabledHealthIndicator;
import org.springframework.boot.actuate.health.Health;
import org.springframework.boot.actuate.health.HealthIndicator;
import org.springframework.boot.autoconfigure.cache.CacheManagerCustomizer;
import org.springframework.boot.autoconfigure.cache.CacheManagerCustomizers;
import org.springframework.boot.autoconfigure.cache.JCacheManagerCustomizer;
import org.springframework.boot.autoconfigure.cache.JCachePropertiesCustomizer;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.orm.jpa.HibernatePropertiesCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/**
 * Adapts the types that Boot 4 moved. It differs from {@link Boot4Configuration} only in imports.
 */
@Configuration(proxyBeanMethods = false)
final class Boot3Configuration {
  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(JCacheManagerCustomizer.class)
  static class Caching {
    @Bean
    Customizers spillwayCustomizers(
        ObjectProvider<JCachePropertiesCustomizer> forProperties,
        ObjectProvider<JCacheManagerCustomizer> forJCache,
        ObjectProvider<CacheManagerCustomizer<?>> forSpring) {
      return new Customizers(
          properties -> forProperties.orderedStream().forEach(each -> each.customize(properties)),
          manager -> forJCache.orderedStream().forEach(each -> each.customize(manager)),
          manager ->
              new CacheManagerCustomizers(forSpring.orderedStream().toList()).customize(manager));
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(value = HibernatePropertiesCustomizer.class, name = HibernateSharing.JCACHE)
  static class Hibernate {
    @Bean
    HibernatePropertiesCustomizer spillwayHibernateCustomizer(HibernateSharing sharing) {
      return sharing::customize;
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass({HealthIndicator.class, ConditionalOnEnabledHealthIndicator.class})
  static class Actuator {
    @Bean
    @ConditionalOnMissingBean(name = "spillwayHealthIndicator")
    @ConditionalOnEnabledHealthIndicator("spillway")
    HealthIndicator spillwayHealthIndicator(SpillwayCacheManager manager) {
      return () -> {
        FlashHealth health = FlashHealth.of(manager);
        return Health.status(health.status()).withDetails(health.details()).build();
      };
    }
  }
}
