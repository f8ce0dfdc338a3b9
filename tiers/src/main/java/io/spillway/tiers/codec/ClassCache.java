package io.spillway.tiers.codec;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/**
 * Something computed once for each class, without pinning any class loader.
 *
 * <p>A {@link ClassValue} hangs its value on the class. That suits an application's classes, but on
 * a class of the JDK it would keep this library's own loader alive after a redeployment. So classes
 * that outlive this library go in a map instead, which dies with it.
 */
final class ClassCache<T> {
  private static final ClassLoader[] ANCESTORS = ancestors();

  private final Function<Class<?>, T> compute;
  private final ConcurrentHashMap<Class<?>, T> older = new ConcurrentHashMap<>();
  private final ClassValue<T> younger =
      new ClassValue<>() {
        @Override
        protected T computeValue(Class<?> type) {
          return compute.apply(type);
        }
      };

  /** The function may run more than once for a class, and must not call this cache. */
  ClassCache(Function<Class<?>, T> compute) {
    this.compute = compute;
  }

  T get(Class<?> type) {
    if (!outlivesThisLibrary(type)) {
      return younger.get(type);
    }
    T known = older.get(type);
    return known != null ? known : older.computeIfAbsent(type, compute);
  }

  @SuppressWarnings("ReferenceEquality")
  private static boolean outlivesThisLibrary(Class<?> type) {
    ClassLoader loader = type.getClassLoader();
    for (ClassLoader ancestor : ANCESTORS) {
      if (ancestor == loader) {
        return true;
      }
    }
    return loader == null;
  }

  private static ClassLoader[] ancestors() {
    List<ClassLoader> ancestors = new ArrayList<>();
    ClassLoader loader = ClassCache.class.getClassLoader();
    while (loader != null && loader.getParent() != null) {
      loader = loader.getParent();
      ancestors.add(loader);
    }
    return ancestors.toArray(new ClassLoader[0]);
  }
}
