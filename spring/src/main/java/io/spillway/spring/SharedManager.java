package io.spillway.spring;

import io.spillway.SpillwayCacheManager;
import io.spillway.SpillwayCachingProvider;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Owns a context's manager. It comes from a provider of its own, so no other context can be handed
 * it, and beans get a view that ignores {@code close()}, since Hibernate closes whatever manager it
 * is given while other beans may still need their caches.
 */
final class SharedManager implements AutoCloseable {
  static final String PROVIDER = "io.spillway.SpillwayCachingProvider";

  private final SettingsLocation location;
  private final SpillwayCacheManager manager;
  private final SpillwayCacheManager view;
  private final List<Consumer<String>> observers = new CopyOnWriteArrayList<>();

  SharedManager(SettingsLocation location, Properties properties) {
    this.location = location;
    manager =
        new SpillwayCachingProvider()
            .getCacheManager(location.uri(), location.loader(), properties)
            .unwrap(SpillwayCacheManager.class);
    Class<SpillwayCacheManager> type = SpillwayCacheManager.class;
    view =
        type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, this::call));
  }

  SpillwayCacheManager view() {
    return view;
  }

  SettingsLocation settingsLocation() {
    return location;
  }

  /** Gives {@code observer} the name of each cache, now and later, at least once. */
  void observeCaches(Consumer<String> observer) {
    observers.add(observer);
    manager.getCacheNames().forEach(observer);
  }

  @Override
  public void close() {
    manager.close();
  }

  @SuppressWarnings("ReferenceEquality")
  private @Nullable Object call(Object proxy, Method method, Object[] arguments) throws Throwable {
    try {
      return switch (method.getName()) {
        case "close" -> null;
        case "equals" -> proxy == arguments[0];
        case "createCache" -> {
          Object cache = method.invoke(manager, arguments);
          observers.forEach(observer -> observer.accept((String) arguments[0]));
          yield cache;
        }
        default -> method.invoke(manager, arguments);
      };
    } catch (InvocationTargetException e) {
      throw e.getTargetException();
    }
  }
}
