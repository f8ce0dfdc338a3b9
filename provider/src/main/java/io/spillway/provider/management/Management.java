package io.spillway.provider.management;

import io.spillway.CacheStatistics;
import java.lang.management.ManagementFactory;
import java.net.URI;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import javax.cache.configuration.CompleteConfiguration;
import javax.cache.management.CacheMXBean;
import javax.cache.management.CacheStatisticsMXBean;
import javax.management.DynamicMBean;
import javax.management.InstanceAlreadyExistsException;
import javax.management.JMException;
import javax.management.ObjectName;
import javax.management.StandardMBean;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One cache's MBeans on the platform server. Not thread-safe.
 *
 * <p>JCache's names have no part for the class loader, so two open caches can want one name. The
 * first keeps it, and a cache only ever unregisters what it registered itself.
 */
public final class Management {
  private static final Logger LOG = LoggerFactory.getLogger(Management.class);
  private static final Pattern RESERVED = Pattern.compile("[:=,\n*?\"]");

  private static final String CONFIGURATION = "javax.cache:type=CacheConfiguration";
  private static final String STATISTICS = "javax.cache:type=CacheStatistics";
  private static final String TIERS = "io.spillway:type=CacheStatistics";

  private final String nameSuffix;
  private final Map<String, ObjectName> registered = new HashMap<>();

  /** Names the beans as JCache, and so Micrometer, expects; reserved characters become dots. */
  public Management(URI manager, String cacheName) {
    nameSuffix = ",CacheManager=" + safe(manager.toString()) + ",Cache=" + safe(cacheName);
  }

  /** Registers JCache's configuration bean, unless this cache has already. */
  public void showConfiguration(Supplier<? extends CompleteConfiguration<?, ?>> config) {
    register(
        CONFIGURATION, new StandardMBean(new ConfigurationBean(config), CacheMXBean.class, true));
  }

  /** Undoes {@link #showConfiguration}. */
  public void hideConfiguration() {
    unregister(CONFIGURATION);
  }

  /** Registers JCache's statistics bean and Spillway's own, unless this cache has already. */
  public void showStatistics(Counters counters, Supplier<CacheStatistics> snapshots) {
    register(STATISTICS, new StandardMBean(counters, CacheStatisticsMXBean.class, true));
    register(TIERS, new SnapshotBean(snapshots));
  }

  /** Undoes {@link #showStatistics}. */
  public void hideStatistics() {
    unregister(STATISTICS);
    unregister(TIERS);
  }

  private void register(String kind, DynamicMBean bean) {
    if (registered.containsKey(kind)) {
      return;
    }
    try {
      ObjectName name = new ObjectName(kind + nameSuffix);
      ManagementFactory.getPlatformMBeanServer().registerMBean(bean, name);
      registered.put(kind, name);
    } catch (InstanceAlreadyExistsException e) {
      LOG.warn("MBean {}{} belongs to another open cache, and stays with it", kind, nameSuffix);
    } catch (JMException e) {
      LOG.warn("Could not register MBean {}{}", kind, nameSuffix, e);
    }
  }

  private void unregister(String kind) {
    ObjectName name = registered.remove(kind);
    if (name != null) {
      try {
        ManagementFactory.getPlatformMBeanServer().unregisterMBean(name);
      } catch (JMException e) {
        LOG.warn("Could not unregister MBean {}", name, e);
      }
    }
  }

  private static String safe(String part) {
    return RESERVED.matcher(part).replaceAll(".");
  }
}
