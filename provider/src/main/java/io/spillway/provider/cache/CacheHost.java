package io.spillway.provider.cache;

import io.spillway.PairStatistics;
import io.spillway.tiers.Store;
import io.spillway.tiers.StoreConfig;
import io.spillway.tiers.StoreListener;
import java.util.concurrent.Executor;
import javax.cache.Cache;
import javax.cache.CacheManager;
import org.jspecify.annotations.Nullable;

/** What a cache needs from its manager. */
public interface CacheHost {
  /** Returns the manager as users know it. */
  CacheManager manager();

  /** Creates a store on the manager's tiers. */
  Store createStore(StoreConfig config, StoreListener listener);

  /** Returns the threads that run {@code loadAll} and the loads of asynchronous reads. */
  Executor workers();

  /** The same threads, for completing futures: cheaper, but a task may wait for another briefly. */
  Executor completers();

  /** Returns the threads that deliver asynchronous events. */
  Executor eventThreads();

  /** Returns a snapshot of the named pair, or null if there is no such pair. */
  @Nullable PairStatistics pairStatistics(String pair);

  /** Forgets a cache that has closed. */
  void forget(Cache<?, ?> cache);
}
