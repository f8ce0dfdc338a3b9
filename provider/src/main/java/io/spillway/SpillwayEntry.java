package io.spillway;

import java.time.Instant;
import java.util.Optional;
import javax.cache.Cache;

/**
 * An entry from a cache's iterator, reached by {@code entry.unwrap(SpillwayEntry.class)}.
 *
 * @param <K> the type of the key
 * @param <V> the type of the value
 */
public interface SpillwayEntry<K, V> extends Cache.Entry<K, V> {
  /** Returns when the entry was due to expire as the iterator passed it; empty for never. */
  Optional<Instant> expiresAt();
}
