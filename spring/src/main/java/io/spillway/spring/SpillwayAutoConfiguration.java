package io.spillway.spring;

import io.spillway.SpillwayCacheManager;
import java.util.Properties;
import javax.cache.configuration.MutableConfiguration;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.cache.Cache;
import org.springframework.cache.CacheManager;
import org.springframework.cache.interceptor.CacheAspectSupport;
import org.springframework.cache.jcache.JCacheCacheManager;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.util.ClassUtils;

/**
 * Gives each application context one Spillway manager, for Spring's caches and Hibernate's. It
 * stands in for Boot's JCache configuration, and honours the same properties and customizers.
 *
 * <p>Applications need only its name, to exclude it or to order their own auto-configurations
 * around it. They inject the manager as {@link io.spillway.SpillwayCacheManager}.
 */
@AutoConfiguration(
    beforeName = {
      "org.springframework.boot.autoconfigure.cache.CacheAutoConfiguration",
      "org.springframework.boot.cache.autoconfigure.CacheAutoConfiguration"
    })
@ConditionalOnMissingBean(javax.cache.CacheManager.class)
@ConditionalOnProperty(
    name = "spring.cache.jcache.provider",
    havingValue = SharedManager.PROVIDER,
    matchIfMissing = true)
@Import({Boot3Configuration.class, Boot4Configuration.class})
public final class SpillwayAutoConfiguration {
  private static final String METER_BINDER = "io.micrometer.core.instrument.binder.MeterBinder";

  private SpillwayAutoConfiguration() {}

  @Bean
  SharedManager spillwaySharedManager(
      ConfigurableApplicationContext context, Customizers customizers) {
    ClassLoader loader = context.getBeanFactory().getBeanClassLoader();
    loader = loader != null ? loader : getClass().getClassLoader();
    var file = SettingsLocation.of(context.getEnvironment(), loader);
    var settings = new EnvironmentSettings(context.getEnvironment());
    Properties properties = settings.toProperties();
    // Meters need statistics. These properties outrank a settings file, so one has its own say.
    if (ClassUtils.isPresent(METER_BINDER, loader) && !file.exists()) {
      properties.putIfAbsent("spillway.defaults.statistics", "true");
    }
    customizers.properties().accept(properties);
    try {
      return new SharedManager(file, properties);
    } catch (javax.cache.CacheException e) {
      throw settings.withOrigins(e);
    }
  }

  @Bean(destroyMethod = "")
  SpillwayCacheManager jCacheCacheManager(
      SharedManager shared,
      ConfigurableApplicationContext context,
      Customizers customizers,
      ObjectProvider<javax.cache.configuration.Configuration<?, ?>> template) {
    SpillwayCacheManager manager = shared.view();
    // Otherwise the names are another cache's, whose meters ours would shadow.
    if (context.getBeanNamesForType(JCacheCacheManager.class, true, false).length > 0) {
      for (String name : EnvironmentSettings.cacheNames(context.getEnvironment())) {
        manager.createCache(name, template.getIfAvailable(MutableConfiguration::new));
      }
    }
    customizers.jcacheManager().accept(manager);
    return manager;
  }

  @Bean
  @ConditionalOnBean(CacheAspectSupport.class)
  @ConditionalOnMissingBean(
      value = {CacheManager.class, Cache.class},
      name = "cacheResolver")
  @ConditionalOnProperty(name = "spring.cache.type", havingValue = "jcache", matchIfMissing = true)
  JCacheCacheManager cacheManager(
      SpillwayCacheManager manager,
      Customizers customizers,
      ObjectProvider<javax.cache.configuration.Configuration<?, ?>> template) {
    var caches =
        new SpringCacheManager(manager, template.getIfAvailable(MutableConfiguration::new));
    customizers.springManager().accept(caches);
    return caches;
  }

  @Bean
  HibernateSharing spillwayHibernateSharing(SharedManager shared, SpillwayCacheManager manager) {
    return new HibernateSharing(manager, shared.settingsLocation());
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(name = METER_BINDER)
  static class Metrics {
    @Bean
    ManagerMeters spillwayMeters(SharedManager shared) {
      return new ManagerMeters(shared);
    }
  }
}
