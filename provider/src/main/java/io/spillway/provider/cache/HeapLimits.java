package io.spillway.provider.cache;

import io.spillway.SpillwayConfiguration;
import io.spillway.provider.codec.Marshaller;
import io.spillway.spi.Weigher;
import io.spillway.tiers.codec.HeapSizer;
import io.spillway.tiers.heap.HeapLimit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Turns a cache's heap bound into the store's, weighing entries with the user's weigher or ours.
 */
final class HeapLimits<K, V> {
  private static final Logger LOG = LoggerFactory.getLogger(HeapLimits.class);

  private final Marshaller<K, V> marshaller;
  private final @Nullable Weigher<? super K, ? super V> weigher;
  private final AtomicBoolean warned = new AtomicBoolean();

  HeapLimits(Marshaller<K, V> marshaller, @Nullable Weigher<? super K, ? super V> weigher) {
    this.marshaller = marshaller;
    this.weigher = weigher;
  }

  HeapLimit of(SpillwayConfiguration<K, V> config) {
    if (config.getPinned().orElseThrow()) {
      return HeapLimit.unbounded();
    } else if (config.getHeapBytes().isPresent()) {
      return HeapLimit.bytes(config.getHeapBytes().getAsLong(), this::weigh);
    } else if (config.getHeapEntries().isPresent()) {
      return HeapLimit.entries(config.getHeapEntries().getAsLong());
    }
    return HeapLimit.standard();
  }

  // Never throws: the store calls it in the middle of a write.
  private long weigh(Object key, Object stored) {
    if (weigher != null) {
      try {
        V value = marshaller.loadValue(stored);
        if (value != null) {
          return requireWeight(weigher.weigh(marshaller.loadKey(key), value));
        }
      } catch (RuntimeException e) {
        if (!warned.getAndSet(true)) {
          LOG.warn(
              "Weigher {} failed, so the size is estimated. This is logged once.",
              weigher.getClass().getName(),
              e);
        }
      }
    }
    return HeapLimit.ENTRY_OVERHEAD_BYTES + HeapSizer.sizeOf(key) + HeapSizer.sizeOf(stored);
  }

  private static long requireWeight(long bytes) {
    if (bytes < 0) {
      throw new IllegalArgumentException("An entry cannot weigh " + bytes + " bytes");
    }
    return bytes;
  }
}
