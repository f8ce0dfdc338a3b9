package io.spillway.tiers.codec;

import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One of Spring's or Hibernate's key classes, known by name and taken apart by reflection. A
 * version whose fields or constructor are not the expected ones is not recognized, and so is
 * opaque.
 */
final class FrameworkKey {
  /**
   * The known classes. Their ids are stored.
   *
   * <p>The hash that Hibernate stores in a key is carried along but never hashed, even where {@code
   * equals} compares it. It follows from the other fields, except that an enum makes it differ
   * between JVMs, and then a write should still replace what the last JVM left under that key.
   */
  enum Kind {
    SIMPLE(1, "org.springframework.cache.interceptor.SimpleKey", "params", "", "hashCode"),
    BASIC(
        2,
        "org.hibernate.cache.internal.BasicCacheKeyImplementation",
        "id entityOrRoleName",
        "hashCode",
        ""),
    COMPOSITE(
        3,
        "org.hibernate.cache.internal.CacheKeyImplementation",
        "id entityOrRoleName tenantId",
        "hashCode",
        "requiresDeepEquals"),
    NATURAL_ID(
        4,
        "org.hibernate.cache.internal.NaturalIdCacheKey",
        "naturalIdValues entityName tenantId",
        "hashCode",
        ""),
    QUERY(
        5,
        "org.hibernate.cache.spi.QueryKey",
        "sqlQueryString parameterBindingsMemento firstRow maxRows enabledFilterNames",
        "",
        "hashCode"),
    QUERY_PARAMETERS(
        6,
        "org.hibernate.query.internal.QueryParameterBindingsImpl$ParameterBindingsMementoImpl",
        "values",
        "hashCode",
        "");

    final int id;
    final String className;
    private final String compared;
    private final String carried;
    private final String derived;

    /** The constructor takes the compared fields, then the carried ones, and derives the rest. */
    Kind(int id, String className, String compared, String carried, String derived) {
      this.id = id;
      this.className = className;
      this.compared = compared;
      this.carried = carried;
      this.derived = derived;
    }
  }

  private static final ClassCache<Optional<FrameworkKey>> KNOWN =
      new ClassCache<>(type -> Optional.ofNullable(recognize(type)));

  final Kind kind;

  /** The constructor's arguments, of which the first {@link #compared} decide equality. */
  final Field[] fields;

  final int compared;
  private final Constructor<?> constructor;

  private FrameworkKey(Kind kind, Field[] fields, Constructor<?> constructor) {
    this.kind = kind;
    this.fields = fields;
    this.compared = words(kind.compared).size();
    this.constructor = constructor;
  }

  /** Returns the description of exactly this class, or null. */
  static @Nullable FrameworkKey of(Class<?> type) {
    return KNOWN.get(type).orElse(null);
  }

  /** Tells whether {@code equals} compares arrays in the fields by their contents. */
  boolean comparesArrays() {
    return kind != Kind.BASIC;
  }

  Object create(@Nullable Object[] arguments) throws ReflectiveOperationException {
    int last = arguments.length - 1;
    if (kind == Kind.QUERY && arguments[last] instanceof String[] filters) {
      arguments[last] = new LinkedHashSet<>(Arrays.asList(filters));
    }
    return constructor.newInstance(arguments);
  }

  private static @Nullable FrameworkKey recognize(Class<?> type) {
    for (Kind kind : Kind.values()) {
      if (kind.className.equals(type.getName()) && type.getSuperclass() == Object.class) {
        try {
          return bind(kind, type);
        } catch (NoSuchMethodException | SecurityException | LinkageError e) {
          return null;
        }
      }
    }
    return null;
  }

  private static @Nullable FrameworkKey bind(Kind kind, Class<?> type)
      throws NoSuchMethodException {
    List<String> arguments = words(kind.compared, kind.carried);
    Set<String> expected = Set.copyOf(words(kind.compared, kind.carried, kind.derived));
    Field[] fields = Fields.open(type, arguments);
    if (fields == null || !expected.equals(Set.copyOf(Fields.namesIn(type)))) {
      return null;
    }
    Class<?>[] parameters = Arrays.stream(fields).map(Field::getType).toArray(Class<?>[]::new);
    if (kind == Kind.QUERY) {
      parameters[parameters.length - 1] = Set.class;
    }
    Constructor<?> constructor = type.getDeclaredConstructor(parameters);
    return constructor.trySetAccessible() ? new FrameworkKey(kind, fields, constructor) : null;
  }

  private static List<String> words(String... lists) {
    List<String> words = new ArrayList<>(Arrays.asList(String.join(" ", lists).split(" ", -1)));
    words.removeIf(String::isEmpty);
    return words;
  }
}
