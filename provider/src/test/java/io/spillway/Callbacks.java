package io.spillway;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.integration.CacheLoader;

/** Loaders and writers from lambdas, and threads for tests that need several. */
final class Callbacks {
  private Callbacks() {}

  static <K, V> MutableConfiguration<K, V> readThrough(Function<Set<K>, Map<K, V>> source) {
    CacheLoader<K, V> loader =
        new CacheLoader<>() {
          @Override
          public V load(K key) {
            return source.apply(Set.of(key)).get(key);
          }

          @Override
          public Map<K, V> loadAll(Iterable<? extends K> keys) {
            Set<K> all = new LinkedHashSet<>();
            keys.forEach(all::add);
            return source.apply(all);
          }
        };
    return new MutableConfiguration<K, V>()
        .setCacheLoaderFactory(() -> loader)
        .setReadThrough(true);
  }

  static <K, V> Map<K, V> each(Set<K> keys, Function<K, V> value) {
    Map<K, V> values = new HashMap<>();
    keys.forEach(key -> values.put(key, value.apply(key)));
    return values;
  }

  /** Runs a task on a thread of its own: a virtual one where the JDK has them. */
  static <T> CompletableFuture<T> inBackground(Supplier<T> task) {
    return CompletableFuture.supplyAsync(task, Callbacks::start);
  }

  private static void start(Runnable task) {
    try {
      Thread.class.getMethod("startVirtualThread", Runnable.class).invoke(null, task);
    } catch (ReflectiveOperationException beforeJava21) {
      Thread thread = new Thread(task);
      thread.setDaemon(true);
      thread.start();
    }
  }

  static void meet(CountDownLatch latch) {
    latch.countDown();
    try {
      assertThat(latch.await(20, TimeUnit.SECONDS)).as("all threads met").isTrue();
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }
}
