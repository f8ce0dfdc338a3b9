package io.spillway;

import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import javax.cache.Cache;
import javax.cache.configuration.MutableCacheEntryListenerConfiguration;
import javax.cache.event.CacheEntryCreatedListener;
import javax.cache.event.CacheEntryEvent;
import javax.cache.event.CacheEntryExpiredListener;
import javax.cache.event.CacheEntryRemovedListener;
import javax.cache.event.CacheEntryUpdatedListener;
import javax.cache.event.EventType;

/** A listener that keeps each event as text, such as {@code UPDATED a 1>2}. */
final class Recorder<K, V>
    implements CacheEntryCreatedListener<K, V>,
        CacheEntryUpdatedListener<K, V>,
        CacheEntryRemovedListener<K, V>,
        CacheEntryExpiredListener<K, V>,
        AutoCloseable {
  private final Queue<String> seen = new ConcurrentLinkedQueue<>();
  private final Consumer<CacheEntryEvent<? extends K, ? extends V>> action;
  volatile boolean closed;

  Recorder(Consumer<CacheEntryEvent<? extends K, ? extends V>> action) {
    this.action = action;
  }

  static <K, V> Recorder<K, V> on(Cache<K, V> cache, boolean synchronous) {
    return on(cache, synchronous, event -> {});
  }

  static <K, V> Recorder<K, V> on(
      Cache<K, V> cache,
      boolean synchronous,
      Consumer<CacheEntryEvent<? extends K, ? extends V>> action) {
    var recorder = new Recorder<K, V>(action);
    cache.registerCacheEntryListener(
        new MutableCacheEntryListenerConfiguration<K, V>(() -> recorder, null, true, synchronous));
    return recorder;
  }

  List<String> seen() {
    return List.copyOf(seen);
  }

  List<String> seen(EventType type) {
    return seen.stream().filter(event -> event.startsWith(type.name())).toList();
  }

  @Override
  public void onCreated(Iterable<CacheEntryEvent<? extends K, ? extends V>> events) {
    events.forEach(this::note);
  }

  @Override
  public void onUpdated(Iterable<CacheEntryEvent<? extends K, ? extends V>> events) {
    events.forEach(this::note);
  }

  @Override
  public void onRemoved(Iterable<CacheEntryEvent<? extends K, ? extends V>> events) {
    events.forEach(this::note);
  }

  @Override
  public void onExpired(Iterable<CacheEntryEvent<? extends K, ? extends V>> events) {
    events.forEach(this::note);
  }

  @Override
  public void close() {
    closed = true;
  }

  private void note(CacheEntryEvent<? extends K, ? extends V> e) {
    String text = e.getEventType() + " " + e.getKey() + " " + e.getOldValue() + ">" + e.getValue();
    action.accept(e);
    seen.add(text);
  }
}
