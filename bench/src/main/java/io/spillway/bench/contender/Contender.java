package io.spillway.bench.contender;

import java.util.Locale;
import java.util.Map;

/** Who is measured. */
public enum Contender {
  SPILLWAY("Spillway"),
  SPILLWAY_FORY("Spillway with Fory"),
  SPILLWAY_BIGHASH("Spillway with BigHash"),
  CAFFEINE("Caffeine"),
  EHCACHE("Ehcache"),
  ROCKSDB("RocksDB"),
  MAP("ConcurrentHashMap");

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
      case SPILLWAY -> JCacheSubject.spillway(shape, Map.of());
      case SPILLWAY_FORY ->
          JCacheSubject.spillway(shape, Map.of("spillway.defaults.serializer", "fory"));
      case SPILLWAY_BIGHASH ->
          JCacheSubject.spillway(shape, Map.of("spillway.pairs.default.small-percent", "95"));
      case CAFFEINE -> JCacheSubject.caffeine(shape);
      case EHCACHE -> Ehcache.open(shape);
      case ROCKSDB -> new RocksSubject<>(shape);
      case MAP -> new MapSubject<>();
    };
  }

  /** Returns the name on the command line. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
