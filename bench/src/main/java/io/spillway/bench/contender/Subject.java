package io.spillway.bench.contender;

import org.jspecify.annotations.Nullable;

/** An open cache under measurement. */
public interface Subject<V> extends AutoCloseable {
  @Nullable V get(Long key);

  void put(Long key, V value);

  /** Waits for queued writes, and returns the {@link System#nanoTime} at which they were done. */
  default long drain() {
    return ProcessIo.awaitQuiet();
  }

  @Override
  void close();
}
