package io.spillway.provider.event;

import io.spillway.provider.config.Resources;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.LongAdder;
import javax.cache.configuration.CacheEntryListenerConfiguration;
import javax.cache.event.CacheEntryCreatedListener;
import javax.cache.event.CacheEntryEvent;
import javax.cache.event.CacheEntryEventFilter;
import javax.cache.event.CacheEntryExpiredListener;
import javax.cache.event.CacheEntryListener;
import javax.cache.event.CacheEntryRemovedListener;
import javax.cache.event.CacheEntryUpdatedListener;
import javax.cache.event.EventType;
import org.jspecify.annotations.Nullable;

/** One registered JCache listener, with its filter and its mailbox. */
final class Subscriber<K, V> {
  final CacheEntryListenerConfiguration<K, V> config;
  final boolean synchronous;
  final boolean wantsOldValue;
  final Mailbox mailbox;

  private final Resources resources = new Resources();
  private final CacheEntryListener<K, V> listener;
  private final @Nullable CacheEntryEventFilter<? super K, ? super V> filter;

  @SuppressWarnings("unchecked") // a listener only consumes, so one for supertypes will do
  Subscriber(CacheEntryListenerConfiguration<K, V> config, Executor executor, LongAdder dropped) {
    this.config = config;
    synchronous = config.isSynchronous();
    wantsOldValue = config.isOldValueRequired();
    listener = (CacheEntryListener<K, V>) resources.create(config.getCacheEntryListenerFactory());
    var filterFactory = config.getCacheEntryEventFilterFactory();
    try {
      filter = filterFactory == null ? null : resources.create(filterFactory);
    } catch (RuntimeException | Error e) {
      resources.close();
      throw e;
    }
    mailbox = new Mailbox(listener, executor, dropped);
  }

  boolean wants(EventType type) {
    return switch (type) {
      case CREATED -> listener instanceof CacheEntryCreatedListener;
      case UPDATED -> listener instanceof CacheEntryUpdatedListener;
      case REMOVED -> listener instanceof CacheEntryRemovedListener;
      case EXPIRED -> listener instanceof CacheEntryExpiredListener;
    };
  }

  /** Calls the filter and then the listener, which must want this type of event. */
  void deliver(CacheEntryEvent<K, V> event) {
    if (filter != null && !filter.evaluate(event)) {
      return;
    }
    List<CacheEntryEvent<? extends K, ? extends V>> events = List.of(event);
    switch (event.getEventType()) {
      case CREATED -> ((CacheEntryCreatedListener<K, V>) listener).onCreated(events);
      case UPDATED -> ((CacheEntryUpdatedListener<K, V>) listener).onUpdated(events);
      case REMOVED -> ((CacheEntryRemovedListener<K, V>) listener).onRemoved(events);
      case EXPIRED -> ((CacheEntryExpiredListener<K, V>) listener).onExpired(events);
    }
  }

  void close() {
    mailbox.close(resources::close);
  }
}
