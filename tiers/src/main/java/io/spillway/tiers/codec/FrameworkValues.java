package io.spillway.tiers.codec;

import java.lang.reflect.Field;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The values that Spring and Hibernate put in a cache, known by class name. */
final class FrameworkValues {
  private static final String NULL_VALUE = "org.springframework.cache.support.NullValue";
  private static final String SOFT_LOCK =
      "org.hibernate.cache.spi.support.AbstractReadWriteAccess$SoftLockImpl";

  /** Hibernate copies state into and out of these itself. */
  private static final Set<String> HIBERNATE_ENTRIES =
      Set.of(
          "org.hibernate.cache.spi.entry.StandardCacheEntryImpl",
          "org.hibernate.cache.spi.entry.CollectionCacheEntry",
          "org.hibernate.cache.spi.entry.ReferenceCacheEntryImpl",
          "org.hibernate.cache.spi.support.AbstractReadWriteAccess$Item",
          "org.hibernate.cache.internal.QueryResultsCacheImpl$CacheItem",
          SOFT_LOCK);

  /** Hibernate's timestamps are epoch milliseconds above a counter of this many bits. */
  private static final int TIMESTAMP_COUNTER_BITS = 12;

  private static final long DEFAULT_LOCK_MILLIS = 60_000;
  private static final ClassCache<Optional<Field>> LOCK_TIMEOUT =
      new ClassCache<>(
          type -> Optional.ofNullable(Fields.open(type, List.of("timeout"))).map(all -> all[0]));

  private FrameworkValues() {}

  static boolean isHibernateEntry(Object value) {
    return HIBERNATE_ENTRIES.contains(value.getClass().getName());
  }

  static boolean isNullValue(Class<?> type) {
    return type.getName().equals(NULL_VALUE);
  }

  static Object nullValue(ClassLoader loader) {
    try {
      return Class.forName(NULL_VALUE, true, loader).getField("INSTANCE").get(null);
    } catch (ReflectiveOperationException | LinkageError e) {
      throw CodecException.of("Cannot load " + NULL_VALUE, e);
    }
  }

  /** Returns how long a soft lock has left, or 0 for any other value. */
  static long lockMillis(Object value) {
    if (!value.getClass().getName().equals(SOFT_LOCK)) {
      return 0;
    }
    Field field = LOCK_TIMEOUT.get(value.getClass()).orElse(null);
    if (field != null && Fields.read(field, value) instanceof Long timeout) {
      // The lock holds through the millisecond in which it times out.
      return Math.max(0, (timeout >> TIMESTAMP_COUNTER_BITS) + 1 - System.currentTimeMillis());
    }
    return DEFAULT_LOCK_MILLIS;
  }
}
