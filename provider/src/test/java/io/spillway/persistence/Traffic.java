package io.spillway.persistence;

import io.spillway.SpillwayCache;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.locks.LockSupport;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.integration.CacheWriter;

/** One thread's calls on one cache, each recorded in a {@link Ledger} and checked against it. */
final class Traffic {
  static final int KEYS = 1_000;

  enum Kind {
    PLAIN,
    OPAQUE_KEYS,
    CLEARED,
    /** Its writer is the database: the old value is stale before the call has returned. */
    WRITE_THROUGH,
    /** Is filled, spilled and left alone. */
    SETTLED
  }

  /** Has an {@code equals} of its own, and shares each hash code with three others. */
  record OpaqueKey(int id) implements Serializable {
    @Override
    public boolean equals(Object other) {
      return other instanceof OpaqueKey that && id == that.id;
    }

    @Override
    public int hashCode() {
      return id / 4;
    }
  }

  final Kind kind;
  private final Ledger ledger;
  private final SpillwayCache<Object, Object> cache;

  Traffic(Kind kind, CacheManager manager, Path ledgers) throws IOException {
    this.kind = kind;
    ledger = new Ledger(ledgers.resolve(kind + ".ledger"), KEYS);
    var config = new MutableConfiguration<>().setStoreByValue(kind != Kind.PLAIN);
    if (kind == Kind.WRITE_THROUGH) {
      config.setWriteThrough(true).setCacheWriterFactory(() -> new Database());
    }
    cache = (SpillwayCache<Object, Object>) manager.createCache(kind.name(), config);
  }

  /** Reads every key, and returns how many hit. */
  int checkAll() {
    int hits = 0;
    for (int id = 0; id < KEYS; id++) {
      hits += check(id) ? 1 : 0;
    }
    return hits;
  }

  /** Clears first, since counts are only estimates after a kill. */
  void settle() {
    long version = ledger.nextVersion();
    cache.clear();
    ledger.cleared(version);
    for (int id = 0; id < KEYS; id++) {
      put(id);
    }
    Sample.spill(cache, KEYS);
  }

  /** Goes on until the cache is closed. */
  void run() {
    var random = new SplittableRandom(ledger.lastVersion());
    try {
      while (true) {
        step(random);
      }
    } catch (IllegalStateException e) {
      if (!cache.isClosed()) {
        throw e;
      }
    }
  }

  private void step(SplittableRandom random) {
    int id = random.nextInt(KEYS);
    int choice = random.nextInt(1_000);
    if (choice < 2 && kind == Kind.CLEARED) {
      long version = ledger.nextVersion();
      (choice == 0 ? (Runnable) cache::clear : (Runnable) cache::removeAll).run();
      ledger.cleared(version);
    } else if (choice < 200) {
      long version = ledger.nextVersion();
      if (choice < 100) {
        cache.remove(key(id));
      } else {
        cache.removeAll(Set.of(key(id)));
      }
      ledger.changed(id, version);
    } else if (choice < 400) {
      check(id);
    } else {
      put(id);
    }
  }

  private void put(int id) {
    long version = ledger.nextVersion();
    if (version % 5 == 0) {
      cache.putAll(Map.of(key(id), Sample.of(id, version)));
    } else {
      cache.put(key(id), Sample.of(id, version));
    }
    ledger.changed(id, version);
  }

  private boolean check(int id) {
    var found = (Sample) cache.get(key(id));
    if (found == null) {
      return false;
    }
    long floor = ledger.floor(id);
    if (found.version() < floor || !found.equals(Sample.of(id, found.version()))) {
      throw new AssertionError(
          "Stale or damaged: key %d of %s gave version %d of key %d, but had reached version %d"
              .formatted(id, kind, found.version(), found.key(), floor));
    }
    ledger.changed(id, found.version()); // a write that a kill cut short counts once it is seen
    return true;
  }

  private Object key(int id) {
    return kind == Kind.OPAQUE_KEYS ? new OpaqueKey(id) : id;
  }

  private final class Database implements CacheWriter<Object, Object> {
    @Override
    public void write(Cache.Entry<?, ?> entry) {
      delete(entry.getKey());
    }

    @Override
    public void delete(Object key) {
      ledger.changed((Integer) key, ledger.lastVersion());
      LockSupport.parkNanos(100_000); // most kills should find this thread here
    }

    @Override
    public void writeAll(Collection<Cache.Entry<?, ?>> entries) {
      entries.forEach(this::write);
      entries.clear();
    }

    @Override
    public void deleteAll(Collection<?> keys) {
      keys.forEach(this::delete);
      keys.clear();
    }
  }
}
