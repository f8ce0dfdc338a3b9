package io.spillway.tiers.nvm;

import static java.util.Objects.requireNonNull;

import io.spillway.navy.engine.Hashes;
import io.spillway.navy.engine.Item;
import io.spillway.navy.engine.Key;
import io.spillway.navy.engine.Namespace;
import io.spillway.tiers.codec.ByteSink;
import io.spillway.tiers.codec.CodecException;
import io.spillway.tiers.codec.KeyCodec;
import io.spillway.tiers.codec.ValueCodec;
import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns one cache's entries into Navy's items and back. It warns once of each kind of failure. */
public final class ItemCodec {
  private static final Logger LOG = LoggerFactory.getLogger(ItemCodec.class);

  /** Only Navy's few writer threads have one. */
  private static final ThreadLocal<ByteSink> SINK = ThreadLocal.withInitial(ByteSink::new);

  private final String cacheName;
  private final KeyCodec keys;
  private final ValueCodec values;
  private final @Nullable Persisted persisted;
  private final long opaqueSalt;
  private final AtomicBoolean warnedOfWriting = new AtomicBoolean();
  private final AtomicBoolean warnedOfReading = new AtomicBoolean();

  public ItemCodec(
      String cacheName, KeyCodec keys, ValueCodec values, @Nullable Persisted persisted) {
    this.persisted = persisted;
    opaqueSalt = persisted == null ? 0 : persisted.opaqueSalt();
    this.cacheName = cacheName;
    this.keys = keys;
    this.values = values;
  }

  /** Whether users never see the very objects that are stored. */
  public boolean isByValue() {
    return values.isByValue();
  }

  /** Whether a stored value can be turned back into an object. */
  public boolean isReadable(Object stored) {
    try {
      values.load(stored);
      return true;
    } catch (CodecException e) {
      warnUnreadable(String.valueOf(e.getMessage()));
      return false;
    }
  }

  private void warnUnreadable(String reason) {
    if (!warnedOfReading.getAndSet(true)) {
      LOG.warn(
          "Cache '{}' could not read an entry back, so it is a miss: {}. Further ones are only"
              + " counted.",
          cacheName,
          reason);
    }
  }

  KeyCodec keys() {
    return keys;
  }

  FlashKey key(Object key, Namespace namespace, boolean isWrite, int hits) {
    return new FlashKey(key, hash(key, namespace.id()), namespace, keys, isWrite, hits);
  }

  /** Returns an item that is valid until this thread's next call, or null if there can be none. */
  @Nullable Item encode(FlashKey key, Object value, long deadline) {
    try {
      Item item = write(key, value, deadline, SINK.get());
      if (!KeyCodec.isImmutable(key.object())
          && hash(key.object(), key.namespace().id()) != key.hash()) {
        warnUnwritable("its key, a " + key.object().getClass().getName() + ", was mutated");
        return null;
      }
      if (persisted != null) {
        persisted.aboutToStore(key, value);
      }
      return item;
    } catch (CodecException e) {
      warnUnwritable(String.valueOf(e.getMessage()));
      return null;
    }
  }

  /**
   * Encodes a key and a value that {@linkplain ValueCodec#flatBytes are flat}, in place of what the
   * sink held. They cannot fail, and mean nothing special to a later run.
   */
  Item encodeFlat(FlashKey key, Object value, long deadline, ByteSink sink) {
    return write(key, value, deadline, sink);
  }

  /** An item's key, or null if no lookup could find it: an earlier run gave it another hash. */
  @Nullable Object keyOf(Item item) {
    Object key = decodeKey(item.key());
    try {
      boolean mayHaveMoved = key != null && persisted != null && Key.isWeak(item.hash());
      return mayHaveMoved && hash(requireNonNull(key), item.namespace()) != item.hash()
          ? null
          : key;
    } catch (CodecException e) {
      return null;
    }
  }

  @Nullable Object decodeKey(ByteBuffer bytes) {
    try {
      return keys.decode(bytes.duplicate());
    } catch (CodecException e) {
      warnUnreadable(String.valueOf(e.getMessage()));
      return null;
    }
  }

  @Nullable Object decodeValue(Item item) {
    try {
      return values.decode(item.value().duplicate());
    } catch (CodecException e) {
      warnUnreadable(String.valueOf(e.getMessage()));
      return null;
    }
  }

  private Item write(FlashKey key, Object value, long deadline, ByteSink sink) {
    sink.reset();
    keys.encode(key.object(), sink);
    int keyEnd = sink.size();
    values.encode(value, sink);
    ByteBuffer valueBytes = sink.view(keyEnd, sink.size());
    return new Item(key.hash(), key.namespace().id(), deadline, sink.view(0, keyEnd), valueBytes);
  }

  private void warnUnwritable(String reason) {
    if (!warnedOfWriting.getAndSet(true)) {
      LOG.warn(
          "Cache '{}' dropped an entry instead of spilling it to flash: {}. Further ones are only"
              + " counted.",
          cacheName,
          reason);
    }
  }

  /** An opaque key's hash is weak to Navy: both say so in the lowest bit. */
  private long hash(Object key, int namespace) {
    long hash = KeyCodec.hash(key);
    return KeyCodec.isOpaque(hash)
        ? Hashes.mix(hash + opaqueSalt, namespace) | 1
        : Hashes.mix(hash, namespace) & ~1L;
  }
}
