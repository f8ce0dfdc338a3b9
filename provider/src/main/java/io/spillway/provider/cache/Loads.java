package io.spillway.provider.cache;

import static java.util.Objects.requireNonNull;

import io.spillway.provider.codec.Marshaller;
import io.spillway.tiers.Load;
import io.spillway.tiers.LockedKey;
import io.spillway.tiers.Store;
import io.spillway.tiers.entry.Entry;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Function;
import javax.cache.integration.CacheLoader;
import javax.cache.integration.CacheLoaderException;
import javax.cache.integration.CompletionListener;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Fills misses from the cache's loader or a caller's function. One thread leads each key's load,
 * holding no lock, and the rest await its result, which they get in stored form to copy for
 * themselves.
 *
 * <p>Two bulk loads may each lead keys that the other wants. Neither awaits anything until it has
 * finished all that it leads, so they cannot wait for each other.
 */
final class Loads<K, V> {
  private static final Logger LOG = LoggerFactory.getLogger(Loads.class);

  private record Claim<K>(K key, Object storedKey, Load load) {}

  private final Entries<K, V> entries;
  private final Store store;
  private final Marshaller<K, V> marshaller;
  private final @Nullable LoaderCalls<K, V> loader;
  private final boolean readThrough;

  Loads(Entries<K, V> entries, @Nullable CacheLoader<K, V> loader, boolean readThrough) {
    this.entries = entries;
    this.store = entries.store;
    this.marshaller = entries.marshaller;
    this.loader = loader == null ? null : new LoaderCalls<>(loader);
    this.readThrough = readThrough && loader != null;
  }

  boolean isReadThrough() {
    return readThrough;
  }

  @Nullable V load(K key) {
    Function<K, @Nullable V> fromLoader = this::callLoader;
    return compute(key, fromLoader);
  }

  @Nullable V compute(K key, Function<? super K, ? extends @Nullable V> function) {
    Claim<K> claim = claim(key);
    V value;
    try (Load load = claim.load) {
      if (!load.isLeader()) {
        return marshaller.loadValue(load.await());
      }
      try {
        value = completeFromCache(claim);
        if (value == null) {
          value = function.apply(key);
          complete(claim, value);
        }
      } catch (RuntimeException | Error e) {
        load.fail(e);
        throw e;
      }
    }
    entries.events.awaitRoom();
    return value;
  }

  /** Asks the loader and nothing else, for a caller that holds the key's lock. */
  @Nullable V callLoader(K key) {
    return requireNonNull(loader).load(key);
  }

  /** Makes it safe to close the loader. */
  void close() {
    if (loader != null) {
      loader.close();
    }
  }

  /** Returns the values of keys that have just missed. */
  Map<K, V> loadMissing(List<K> keys) {
    Map<K, V> values = new LinkedHashMap<>();
    loadTogether(keys, /* replace= */ false, values);
    return values;
  }

  /** JCache's {@code loadAll}, which runs on {@code executor}. */
  void loadAll(
      List<K> callersKeys,
      boolean replace,
      @Nullable CompletionListener listener,
      Executor executor) {
    if (loader == null) {
      report(listener, null);
      return;
    }
    List<K> keys = callersKeys.stream().map(marshaller::loadKey).toList();
    try {
      executor.execute(() -> report(listener, tryLoadAll(keys, replace)));
    } catch (RejectedExecutionException e) {
      report(listener, e);
    }
  }

  private @Nullable Exception tryLoadAll(List<K> keys, boolean replace) {
    try {
      if (replace) {
        // A load that was already running may bring what the caller means to replace. Any that is
        // running once that has ended began after this call, and will do.
        List<K> awaited = loadTogether(keys, true, new HashMap<>());
        loadTogether(awaited, true, new HashMap<>());
      } else {
        loadMissing(keys.stream().filter(key -> store.peek(key) == null).toList());
      }
      return null;
    } catch (RuntimeException e) {
      return e;
    } catch (Error e) {
      return new CacheLoaderException(e); // or the listener would wait for ever
    }
  }

  private static void report(@Nullable CompletionListener listener, @Nullable Exception failure) {
    if (failure == null) {
      if (listener != null) {
        listener.onCompletion();
      }
    } else if (listener != null) {
      listener.onException(failure);
    } else {
      LOG.warn("loadAll failed, and has no CompletionListener to tell", failure);
    }
  }

  /** Loads {@code keys} into {@code values}, and returns those whose load another thread led. */
  private List<K> loadTogether(List<K> keys, boolean replace, Map<K, V> values) {
    List<Claim<K>> led = new ArrayList<>();
    List<Claim<K>> followed = new ArrayList<>();
    try {
      for (K key : keys) {
        Claim<K> claim = claim(key);
        (claim.load.isLeader() ? led : followed).add(claim);
      }
      lead(led, replace, values);
    } catch (RuntimeException | Error e) {
      led.forEach(claim -> claim.load.fail(e)); // no effect on those already complete
      throw e;
    } finally {
      led.forEach(claim -> claim.load.close());
    }
    for (Claim<K> claim : followed) {
      putIfPresent(values, claim.key, marshaller.loadValue(claim.load.await()));
    }
    return followed.stream().map(Claim::key).toList();
  }

  private void lead(List<Claim<K>> claims, boolean replace, Map<K, V> values) {
    List<Claim<K>> toLoad = new ArrayList<>();
    for (Claim<K> claim : claims) {
      V cached = replace ? null : completeFromCache(claim);
      putIfPresent(values, claim.key, cached);
      if (cached == null) {
        toLoad.add(claim);
      }
    }
    if (toLoad.isEmpty()) {
      return;
    }
    Map<K, V> loaded = requireNonNull(loader).loadAll(toLoad.stream().map(Claim::key).toList());
    for (Claim<K> claim : toLoad) {
      V value = loaded.get(claim.key);
      complete(claim, value);
      putIfPresent(values, claim.key, value);
      entries.events.awaitRoom();
    }
  }

  private Claim<K> claim(K key) {
    Object storedKey = marshaller.storeKey(key);
    return new Claim<>(key, storedKey, store.beginLoad(storedKey));
  }

  /** Another load may have ended between the caller's miss and its claim. */
  private @Nullable V completeFromCache(Claim<K> claim) {
    Entry entry = store.get(claim.storedKey);
    V value = entries.valueOf(entry);
    if (entry != null && value != null) {
      claim.load.complete(entry.value());
    }
    return value;
  }

  private void complete(Claim<K> claim, @Nullable V value) {
    if (value == null) {
      claim.load.complete(null);
      return;
    }
    Object stored = marshaller.storeValue(value);
    try (LockedKey locked = store.lock(claim.storedKey)) {
      Entry old = entries.replacedBy(locked);
      if (claim.load.isCurrent()) {
        entries.putLoaded(locked, claim.storedKey, old, stored);
      }
      claim.load.complete(stored);
    }
  }

  private static <K, V> void putIfPresent(Map<K, V> values, K key, @Nullable V value) {
    if (value != null) {
      values.put(key, value);
    }
  }
}
