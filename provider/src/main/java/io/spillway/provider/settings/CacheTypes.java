package io.spillway.provider.settings;

/**
 * The types that a settings file declares for a cache.
 *
 * @param key the type of its keys
 * @param value the type of its values
 */
public record CacheTypes(Class<?> key, Class<?> value) {
  /** What JCache calls no types. */
  public static final CacheTypes ANY = new CacheTypes(Object.class, Object.class);
}
