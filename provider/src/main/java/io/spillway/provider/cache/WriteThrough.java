package io.spillway.provider.cache;

import static java.util.Objects.requireNonNull;

import io.spillway.tiers.LockedKey;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import javax.cache.Cache;
import javax.cache.integration.CacheWriter;
import javax.cache.integration.CacheWriterException;
import org.jspecify.annotations.Nullable;

/** Calls the cache's writer, if it has one. The caller holds the locks of the keys. */
final class WriteThrough<K, V> {
  private final @Nullable CacheWriter<? super K, ? super V> writer;

  WriteThrough(@Nullable CacheWriter<? super K, ? super V> writer) {
    this.writer = writer;
  }

  boolean isOn() {
    return writer != null;
  }

  void write(LockedKey locked, K key, V value) {
    if (writer != null) {
      locked.prepareWrite();
      try {
        writer.write(new CacheEntry<>(key, value));
      } catch (Exception e) {
        throw wrap(e);
      }
    }
  }

  void delete(LockedKey locked, K key) {
    if (writer != null) {
      locked.prepareWrite();
      try {
        writer.delete(key);
      } catch (Exception e) {
        throw wrap(e);
      }
    }
  }

  /** What a bulk call left undone, and why. */
  record Outcome(Set<Object> failedKeys, @Nullable CacheWriterException failure) {
    static final Outcome SUCCESS = new Outcome(Set.of(), null);
  }

  // A bulk call that throws leaves in its argument what it did not do. One that returns has done
  // it all, whether or not it troubled to empty the argument.

  @SuppressWarnings("unchecked") // a writer only consumes, so one for supertypes will do
  Outcome writeAll(Map<K, V> values) {
    Collection<Cache.Entry<? extends K, ? extends V>> pending = new LinkedHashSet<>();
    values.forEach((key, value) -> pending.add(new CacheEntry<>(key, value)));
    try {
      ((CacheWriter<K, V>) requireNonNull(writer)).writeAll(pending);
      return Outcome.SUCCESS;
    } catch (Exception e) {
      Set<Object> failed = new HashSet<>();
      pending.forEach(entry -> failed.add(entry.getKey()));
      return new Outcome(failed, wrap(e));
    }
  }

  Outcome deleteAll(Collection<K> keys) {
    Set<Object> pending = new LinkedHashSet<>(keys);
    try {
      requireNonNull(writer).deleteAll(pending);
      return Outcome.SUCCESS;
    } catch (Exception e) {
      return new Outcome(pending, wrap(e));
    }
  }

  private static CacheWriterException wrap(Exception e) {
    return e instanceof CacheWriterException wrapped ? wrapped : new CacheWriterException(e);
  }
}
