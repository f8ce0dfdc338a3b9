package io.spillway.provider.cache;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import javax.cache.integration.CacheLoader;
import javax.cache.integration.CacheLoaderException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Calls the cache's loader, but never once it has been closed: a background load can outlive its
 * cache, and a loader that is used after closing may reopen what nobody will close again.
 *
 * <p>A call takes a permit and then reads the flag; closing sets the flag and then takes every
 * permit. So either the call sees the flag, or closing waits for the call.
 */
final class LoaderCalls<K, V> {
  private static final Logger LOG = LoggerFactory.getLogger(LoaderCalls.class);
  private static final long CLOSE_SECONDS = 5;

  private final CacheLoader<K, V> loader;
  private final Semaphore permits = new Semaphore(Integer.MAX_VALUE);
  private volatile boolean closed;

  LoaderCalls(CacheLoader<K, V> loader) {
    this.loader = loader;
  }

  @Nullable V load(K key) {
    enter();
    try {
      return loader.load(key);
    } catch (Exception e) {
      throw wrap(e);
    } finally {
      permits.release();
    }
  }

  Map<K, V> loadAll(List<K> keys) {
    enter();
    try {
      Map<K, V> loaded = loader.loadAll(new LinkedHashSet<>(keys));
      return loaded == null ? Map.of() : loaded;
    } catch (Exception e) {
      throw wrap(e);
    } finally {
      permits.release();
    }
  }

  /** Refuses new calls, and waits a bounded time for those that are running. */
  void close() {
    closed = true;
    try {
      if (!permits.tryAcquire(Integer.MAX_VALUE, CLOSE_SECONDS, TimeUnit.SECONDS)) {
        LOG.warn("Closing loader {} while it is still loading", loader.getClass().getName());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void enter() {
    if (permits.tryAcquire()) {
      if (!closed) {
        return;
      }
      permits.release();
    }
    throw new IllegalStateException("The cache was closed before it could load");
  }

  private static CacheLoaderException wrap(Exception e) {
    return e instanceof CacheLoaderException wrapped ? wrapped : new CacheLoaderException(e);
  }
}
