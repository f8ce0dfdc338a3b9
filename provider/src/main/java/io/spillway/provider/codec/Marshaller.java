package io.spillway.provider.codec;

import static java.util.Objects.requireNonNull;

import io.spillway.tiers.codec.CodecException;
import io.spillway.tiers.codec.KeyCodec;
import io.spillway.tiers.codec.ValueCodec;
import io.spillway.tiers.entry.Entry;
import java.lang.invoke.MethodType;
import javax.cache.CacheException;
import javax.cache.configuration.Configuration;
import org.jspecify.annotations.Nullable;

/**
 * Converts one cache's keys and values to and from their stored form. Everything that crosses
 * between user code and the store passes through here, which is what isolates a by-value cache.
 */
public final class Marshaller<K, V> {
  private final String cacheName;
  private final Class<?> keyType;
  private final Class<?> valueType;
  private final boolean byValue;
  private final KeyCodec keys;
  private final ValueCodec values;

  /** Creates a marshaller that enforces the configuration's types. */
  public Marshaller(
      String cacheName, Configuration<K, V> config, KeyCodec keys, ValueCodec values) {
    this.cacheName = cacheName;
    this.keyType = boxed(config.getKeyType());
    this.valueType = boxed(config.getValueType());
    this.byValue = config.isStoreByValue();
    this.keys = keys;
    this.values = values;
  }

  /** Returns a key that the store may keep: {@code key} itself, or a private copy. */
  public Object storeKey(K key) {
    requireType("key", keyType, key);
    return isolate(key);
  }

  /** Returns a key of the store's in a form that user code may have. */
  @SuppressWarnings("unchecked")
  public K loadKey(Object storedKey) {
    return (K) isolate(storedKey);
  }

  /** Returns the stored form of a value, or throws {@link CacheException} naming the obstacle. */
  public Object storeValue(V value) {
    requireType("value", valueType, value);
    try {
      return values.store(value);
    } catch (CodecException e) {
      throw cannotCopy("value", e);
    }
  }

  /** Returns the value for user code, or null if there is none or it cannot be read back. */
  public @Nullable V loadValue(@Nullable Object stored) {
    return stored == null ? null : load(stored, /* isPrivate= */ false);
  }

  /** The same for an entry's last use: a value that nobody else has is handed over uncopied. */
  public @Nullable V takeValue(Entry entry) {
    return load(entry.value(), entry.isPrivate());
  }

  @SuppressWarnings("unchecked")
  private @Nullable V load(Object stored, boolean isPrivate) {
    try {
      return (V) (isPrivate ? values.take(stored) : values.load(stored));
    } catch (CodecException e) {
      return null;
    }
  }

  private Object isolate(Object key) {
    try {
      return byValue ? keys.copy(key) : key;
    } catch (CodecException e) {
      throw cannotCopy("key", e);
    }
  }

  private void requireType(String role, Class<?> type, Object object) {
    if (!type.isInstance(requireNonNull(object, role))) {
      throw new ClassCastException(
          "Cache '%s' takes a %s as %s, not a %s"
              .formatted(cacheName, type.getName(), role, object.getClass().getName()));
    }
  }

  private CacheException cannotCopy(String role, CodecException cause) {
    return new CacheException(
        "Cache '%s' stores by value and cannot copy this %s: %s"
            .formatted(cacheName, role, cause.getMessage()),
        cause);
  }

  private static Class<?> boxed(Class<?> type) {
    return MethodType.methodType(type).wrap().returnType();
  }
}
