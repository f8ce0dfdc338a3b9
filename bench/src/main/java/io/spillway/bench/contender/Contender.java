package io.spillway.bench.contender;

import java.util.Locale;
import java.util.Map;
import javax.cache.Cache;

/** Who is measured. */
public enum Contender {
  SPILLWAY("Spillway"),
  SPILLWAY_DIRECT("Spillway with direct I/O"),
  SPILLWAY_CHUNKED("Spillway with direct I/O in 64 KB chunks"),
  SPILLWAY_ENCRYPTED("Spillway with encryption"),
  SPILLWAY_FORY("Spillway with Fory"),
  SPILLWAY_FIFO("Spillway with FIFO"),
  SPILLWAY_BIGHASH("Spillway with BigHash"),
  SPILLWAY_PERSISTENT("Spillway, persistent"),
  SPILLWAY_URING("Spillway with io_uring"),
  SPILLWAY_LIBAIO("Spillway with libaio"),
  CAFFEINE("Caffeine"),
  EHCACHE("Ehcache"),
  ROCKSDB("RocksDB"),
  FIO("fio"),
  MAP("ConcurrentHashMap");

  public static final String CACHE = "bench";

  private final String title;

  Contender(String title) {
    this.title = title;
  }

  public String title() {
    return title;
  }

  public boolean isSpillway() {
    return name().startsWith(SPILLWAY.name());
  }

  public <V> Subject<V> open(Shape<V> shape) {
    return switch (this) {
      case ROCKSDB -> new RocksSubject<>(shape);
      case MAP -> new MapSubject<>();
      default -> new JCacheSubject<>(openCache(Long.class, shape));
    };
  }

  /** Creates the cache named {@link #CACHE} in a manager of its own. */
  public <K, V> Cache<K, V> openCache(Class<K> keyType, Shape<V> shape) {
    return switch (this) {
      case SPILLWAY -> JCacheSubject.spillway(keyType, shape, Map.of());
      case SPILLWAY_DIRECT ->
          JCacheSubject.spillway(keyType, shape, Map.of("spillway.flash.direct-io", "true"));
      case SPILLWAY_CHUNKED ->
          JCacheSubject.spillway(
              keyType,
              shape,
              Map.of("spillway.flash.direct-io", "true", "spillway.flash.max-write-size", "64KB"));
      case SPILLWAY_ENCRYPTED ->
          JCacheSubject.spillway(keyType, shape, Map.of("spillway.flash.encryption", "random-key"));
      case SPILLWAY_FORY ->
          JCacheSubject.spillway(keyType, shape, Map.of("spillway.defaults.serializer", "fory"));
      case SPILLWAY_FIFO ->
          JCacheSubject.spillway(keyType, shape, Map.of("spillway.pairs.default.eviction", "fifo"));
      case SPILLWAY_BIGHASH ->
          JCacheSubject.spillway(
              keyType, shape, Map.of("spillway.pairs.default.small-percent", "95"));
      case SPILLWAY_PERSISTENT ->
          JCacheSubject.spillway(keyType, shape, Map.of("spillway.defaults.persistent", "true"));
      case SPILLWAY_URING -> JCacheSubject.spillway(keyType, shape, directIo("io-uring"));
      case SPILLWAY_LIBAIO -> JCacheSubject.spillway(keyType, shape, directIo("libaio"));
      case CAFFEINE -> JCacheSubject.caffeine(keyType, shape);
      case EHCACHE -> Ehcache.open(keyType, shape);
      case ROCKSDB, FIO, MAP ->
          throw new IllegalArgumentException(title + " is not a JCache provider");
    };
  }

  /** Creates Spillway's cache with further settings, which win over the shape. */
  public static <K, V> Cache<K, V> openSpillway(
      Class<K> keyType, Shape<V> shape, Map<String, String> settings) {
    return JCacheSubject.spillway(keyType, shape, settings);
  }

  /** Whether this machine has what it needs. */
  public boolean isInstalled() {
    return this != FIO || Fio.isInstalled();
  }

  private static Map<String, String> directIo(String engine) {
    return Map.of("spillway.flash.direct-io", "true", "spillway.flash.io", engine);
  }

  /** Returns the name on the command line. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
