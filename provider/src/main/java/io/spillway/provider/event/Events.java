package io.spillway.provider.event;

import io.spillway.navy.engine.Loss;
import io.spillway.provider.codec.Marshaller;
import io.spillway.provider.management.Snapshots;
import io.spillway.spi.EvictionListener;
import io.spillway.spi.LossCause;
import io.spillway.tiers.StoreListener;
import io.spillway.tiers.codec.ValueCodec;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import javax.cache.Cache;
import javax.cache.configuration.CacheEntryListenerConfiguration;
import javax.cache.event.CacheEntryListenerException;
import javax.cache.event.EventType;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One cache's listeners. Keys and values arrive here in stored form, and each listener gets copies
 * of its own, made on the thread that delivers them.
 */
public final class Events<K, V> implements StoreListener {
  private static final Logger LOG = LoggerFactory.getLogger(Events.class);
  private static final long ENGINE_PATIENCE_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  private record Change(EventType type, Object key, @Nullable Object value, @Nullable Object old) {
    long bytes() {
      return sizeOf(value) + sizeOf(old);
    }
  }

  private record EvictionSubscriber<K, V>(
      EvictionListener<? super K, ? super V> listener, Mailbox mailbox) {}

  private final Cache<K, V> source;
  private final Marshaller<K, V> marshaller;
  private final Executor executor;
  private final LongAdder dropped = new LongAdder();

  // Changed by one thread at a time, under the cache's administration lock.
  private final List<Subscriber<K, V>> subscribers = new CopyOnWriteArrayList<>();
  private final List<EvictionSubscriber<K, V>> evictionSubscribers = new CopyOnWriteArrayList<>();

  /** Creates a cache's events; {@code executor} must run each task on an {@link EventThread}. */
  public Events(Cache<K, V> source, Marshaller<K, V> marshaller, Executor executor) {
    this.source = source;
    this.marshaller = marshaller;
    this.executor = executor;
  }

  /** Creates the listener and its filter, and starts telling it of changes. */
  public void register(CacheEntryListenerConfiguration<K, V> config) {
    subscribers.add(new Subscriber<>(config, executor, dropped));
  }

  /** Closes the listener, once it has had the events already posted to it. */
  public void deregister(CacheEntryListenerConfiguration<K, V> config) {
    for (Subscriber<K, V> subscriber : List.copyOf(subscribers)) {
      if (subscriber.config.equals(config)) {
        subscribers.remove(subscriber);
        subscriber.close();
      }
    }
  }

  /** Starts telling a listener of losses; refuses one that is there already. */
  public void addEvictionListener(EvictionListener<? super K, ? super V> listener) {
    if (evictionSubscribers.stream().anyMatch(s -> s.listener.equals(listener))) {
      throw new IllegalArgumentException("This eviction listener has been added already");
    }
    evictionSubscribers.add(
        new EvictionSubscriber<>(listener, new Mailbox(listener, executor, dropped)));
  }

  /** Stops posting losses to a listener. */
  public void removeEvictionListener(EvictionListener<? super K, ? super V> listener) {
    evictionSubscribers.removeIf(s -> s.listener.equals(listener));
  }

  /** Returns whether any listener takes events of this type. */
  public boolean wants(EventType type) {
    if (subscribers.isEmpty()) {
      return false;
    }
    for (Subscriber<K, V> subscriber : subscribers) {
      if (subscriber.wants(type)) {
        return true;
      }
    }
    return false;
  }

  /** Returns whether there is an eviction listener. */
  public boolean wantsEvictions() {
    return !evictionSubscribers.isEmpty();
  }

  /** Returns how many events found their listener's mailbox full. */
  public long droppedCount() {
    return dropped.sum();
  }

  /**
   * Announces a change that has been made. The caller holds the key's lock, and calls {@link
   * #awaitRoom} after releasing it.
   *
   * @param value the new value; null for a removal or an expiry
   * @throws CacheEntryListenerException if a synchronous listener failed; the others still heard
   */
  public void publish(EventType type, Object key, @Nullable Object value, @Nullable Object old) {
    if (subscribers.isEmpty()) {
      return;
    }
    Change change = new Change(type, key, value, old);
    // Post first: a synchronous listener may write this key again, and that event must come second.
    for (Subscriber<K, V> subscriber : subscribers) {
      if (!subscriber.synchronous && subscriber.wants(type)) {
        post(subscriber, change);
      }
    }
    RuntimeException failure = null;
    for (Subscriber<K, V> subscriber : subscribers) {
      if (subscriber.synchronous && subscriber.wants(type)) {
        try {
          deliver(subscriber, change);
        } catch (RuntimeException e) {
          failure = failure == null ? e : failure;
        }
      }
    }
    if (failure != null) {
      throw failure instanceof CacheEntryListenerException
          ? failure
          : new CacheEntryListenerException(failure);
    }
  }

  /** Holds the caller back while an asynchronous listener is far behind. */
  public void awaitRoom() {
    if (!subscribers.isEmpty()) {
      subscribers.forEach(subscriber -> subscriber.mailbox.awaitRoom());
    }
  }

  @Override
  public void expired(Object key, Object stored) {
    try {
      publish(EventType.EXPIRED, key, null, stored);
    } catch (CacheEntryListenerException e) {
      // Whoever noticed the expiry did not cause it, and is not the one to fail.
      LOG.warn("An expiry listener of cache '{}' threw", source.getName(), e);
    }
    awaitRoom();
  }

  @Override
  public void evicted(Object key, @Nullable Object stored, Loss cause) {
    if (cause == Loss.EXPIRED) {
      for (Subscriber<K, V> subscriber : subscribers) {
        if (subscriber.wants(EventType.EXPIRED)) {
          post(subscriber, new Change(EventType.EXPIRED, key, null, stored));
          subscriber.mailbox.awaitRoom(ENGINE_PATIENCE_NANOS);
        }
      }
      return;
    }
    LossCause reason = Snapshots.causeOf(cause);
    for (EvictionSubscriber<K, V> subscriber : evictionSubscribers) {
      subscriber.mailbox.post(
          () ->
              subscriber.listener.onEviction(
                  marshaller.loadKey(key), marshaller.loadValue(stored), reason),
          sizeOf(stored));
      subscriber.mailbox.awaitRoom(ENGINE_PATIENCE_NANOS);
    }
  }

  /** Drops every listener. Events already posted are still delivered. */
  public void close() {
    subscribers.forEach(Subscriber::close);
    subscribers.clear();
    evictionSubscribers.clear();
  }

  private void post(Subscriber<K, V> subscriber, Change change) {
    subscriber.mailbox.post(() -> deliver(subscriber, change), change.bytes());
  }

  private void deliver(Subscriber<K, V> subscriber, Change change) {
    V old = subscriber.wantsOldValue ? marshaller.loadValue(change.old) : null;
    V value = change.value == null ? old : marshaller.loadValue(change.value);
    subscriber.deliver(
        new EntryEvent<>(source, change.type, marshaller.loadKey(change.key), value, old));
  }

  private static long sizeOf(@Nullable Object stored) {
    return stored == null ? 0 : ValueCodec.knownSize(stored);
  }
}
