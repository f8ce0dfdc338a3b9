package io.spillway.spring;

import io.spillway.SpillwayCacheManager;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.cache.autoconfigure.CacheManagerCustomizer;
import org.springframework.boot.cache.autoconfigure.CacheManagerCustomizers;
import org.springframework.boot.cache.autoconfigure.JCacheManagerCustomizer;
import org.springframework.boot.cache.autoconfigure.JCachePropertiesCustomizer;
import org.springframework.boot.health.autoconfigure.contributor.ConditionalOnEnabledHealthIndicator;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.boot.hibernate.autoconfigure.HibernatePropertiesCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/**
 * Adapts the types that Boot 4 moved. It differs from {@link Boot3Configuration} only in imports.
 */
@Configuration(proxyBeanMethods = false)
final class Boot4Configuration {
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
