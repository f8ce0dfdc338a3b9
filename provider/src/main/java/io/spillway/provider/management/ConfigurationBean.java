package io.spillway.provider.management;

import java.util.function.Supplier;
import javax.cache.configuration.CompleteConfiguration;
import javax.cache.management.CacheMXBean;

/** JCache's view of a cache's current configuration. */
final class ConfigurationBean implements CacheMXBean {
  private final Supplier<? extends CompleteConfiguration<?, ?>> config;

  ConfigurationBean(Supplier<? extends CompleteConfiguration<?, ?>> config) {
    this.config = config;
  }

  @Override
  public String getKeyType() {
    return config.get().getKeyType().getName();
  }

  @Override
  public String getValueType() {
    return config.get().getValueType().getName();
  }

  @Override
  public boolean isReadThrough() {
    return config.get().isReadThrough();
  }

  @Override
  public boolean isWriteThrough() {
    return config.get().isWriteThrough();
  }

  @Override
  public boolean isStoreByValue() {
    return config.get().isStoreByValue();
  }

  @Override
  public boolean isStatisticsEnabled() {
    return config.get().isStatisticsEnabled();
  }

  @Override
  public boolean isManagementEnabled() {
    return config.get().isManagementEnabled();
  }
}
