package io.spillway.provider.cache;

import io.spillway.provider.management.Counters;
import io.spillway.tiers.Store;
import io.spillway.tiers.entry.Entry;
import io.spillway.tiers.lock.Waiting;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Lookups, one or many, waiting or not. A miss goes on to {@link Loads}. */
final class Reads<K, V> {
  /** How many lookups one {@code getAll} keeps in flight. */
  private static final int WINDOW = 128;

  private final Entries<K, V> entries;
  private final Store store;
  private final Counters counters;
  private final Loads<K, V> loads;
  private final boolean readThrough;

  Reads(Entries<K, V> entries, Loads<K, V> loads) {
    this.entries = entries;
    this.store = entries.store;
    this.counters = entries.counters;
    this.loads = loads;
    this.readThrough = loads.isReadThrough();
  }

  @Nullable V get(K key) {
    V value = getIfPresent(key);
    return value != null || !readThrough ? value : loads.load(key);
  }

  @Nullable V getOrCompute(K key, Function<? super K, ? extends @Nullable V> function) {
    V value = getIfPresent(key);
    return value != null ? value : loads.compute(key, function);
  }

  Map<K, V> getAll(List<K> keys) {
    long start = counters.start();
    Map<K, V> found = new LinkedHashMap<>();
    for (int from = 0; from < keys.size(); from += WINDOW) {
      List<K> window = keys.subList(from, Math.min(from + WINDOW, keys.size()));
      collect(window, lookUp(window), found);
    }
    counters.recordGets(start, found.size(), keys.size() - found.size());
    return needsLoading(keys, found) ? loadRest(keys, found) : found;
  }

  @SuppressWarnings("NullAway") // it loses the annotation on the type argument
  CompletableFuture<@Nullable V> getAsync(K callersKey, Executor completer, Executor loader) {
    long start = counters.start();
    K key = entries.marshaller.loadKey(callersKey); // as in getAllAsync
    CompletableFuture<@Nullable Entry> lookup = store.getAsync(key);
    CompletableFuture<@Nullable V> present =
        lookup.<@Nullable V>handleAsync(
            (entry, failureThatJoinRethrows) -> {
              V value = entries.access(lookup.join());
              counters.recordGet(start, value != null);
              return value;
            },
            lookup.isDone() ? Runnable::run : completer);
    return !readThrough
        ? present
        : present.<@Nullable V>thenCompose(
            value ->
                value != null
                    ? CompletableFuture.<@Nullable V>completedFuture(value)
                    : CompletableFuture.<@Nullable V>supplyAsync(() -> loads.load(key), loader));
  }

  CompletableFuture<Map<K, V>> getAllAsync(List<K> callersKeys, Executor executor) {
    long start = counters.start();
    // The caller of a by-value cache may change its keys as soon as this method returns.
    List<K> keys = callersKeys.stream().map(entries.marshaller::loadKey).toList();
    List<CompletableFuture<@Nullable Entry>> lookups = lookUp(keys);
    var all = CompletableFuture.allOf(lookups.toArray(CompletableFuture<?>[]::new));
    Executor collector = all.isDone() ? Runnable::run : executor;
    return all.handleAsync(
            (done, failureThatCollectRethrows) -> {
              Map<K, V> found = new LinkedHashMap<>();
              collect(keys, lookups, found);
              counters.recordGets(start, found.size(), keys.size() - found.size());
              return found;
            },
            collector)
        .thenCompose(
            found ->
                needsLoading(keys, found)
                    ? CompletableFuture.supplyAsync(() -> loadRest(keys, found), executor)
                    : CompletableFuture.completedFuture(found));
  }

  private @Nullable V getIfPresent(K key) {
    long start = counters.start();
    V value = entries.access(store.get(key));
    counters.recordGet(start, value != null);
    return value;
  }

  private List<CompletableFuture<@Nullable Entry>> lookUp(List<K> keys) {
    List<CompletableFuture<@Nullable Entry>> lookups = new ArrayList<>(keys.size());
    for (K key : keys) {
      lookups.add(store.getAsync(key));
    }
    return lookups;
  }

  @SuppressWarnings("NullAway") // it loses the annotation on the type argument
  private void collect(
      List<K> keys, List<CompletableFuture<@Nullable Entry>> lookups, Map<K, V> found) {
    for (int i = 0; i < keys.size(); i++) {
      V value = entries.access(Waiting.join(lookups.get(i)));
      if (value != null) {
        found.put(keys.get(i), value);
      }
    }
  }

  private boolean needsLoading(List<K> keys, Map<K, V> found) {
    return readThrough && found.size() < keys.size();
  }

  private Map<K, V> loadRest(List<K> keys, Map<K, V> found) {
    List<K> missing = keys.stream().filter(key -> !found.containsKey(key)).toList();
    if (keys.size() > 1) {
      found.putAll(loads.loadMissing(missing));
    } else {
      V value = loads.load(missing.get(0));
      if (value != null) {
        found.put(missing.get(0), value);
      }
    }
    return found;
  }
}
