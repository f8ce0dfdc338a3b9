package io.spillway.tiers.codec;

import java.io.Serializable;
import java.lang.reflect.Field;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.MonthDay;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Currency;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether an object can never change, and so needs no copy. Classes are matched exactly,
 * since a subclass of {@code BigDecimal} may be mutable; records, unmodifiable collections and
 * framework keys are judged by what this instance holds. The answer errs towards no.
 */
final class Immutables {
  private static final int MAX_DEPTH = 100;
  private static final int MAX_OBJECTS = 100_000;

  private static final Set<Class<?>> LEAVES =
      Set.of(
          String.class,
          Long.class,
          Integer.class,
          Short.class,
          Byte.class,
          Character.class,
          Boolean.class,
          Float.class,
          Double.class,
          BigInteger.class,
          BigDecimal.class,
          MathContext.class,
          UUID.class,
          URI.class,
          Locale.class,
          Currency.class,
          Class.class,
          Instant.class,
          Duration.class,
          Period.class,
          LocalDate.class,
          LocalTime.class,
          LocalDateTime.class,
          OffsetTime.class,
          OffsetDateTime.class,
          ZonedDateTime.class,
          Year.class,
          YearMonth.class,
          MonthDay.class);

  /** Not {@code Collections.unmodifiableList} and its kin, which are views of something mutable. */
  private static final Set<Class<?>> CONTAINERS =
      Stream.of(
              List.of(),
              List.of(1),
              Set.of(),
              Set.of(1),
              Map.of(),
              Map.of(1, 1),
              Collections.emptyList(),
              Collections.emptySet(),
              Collections.emptyMap(),
              Collections.singletonList(1),
              Collections.singleton(1),
              Collections.singletonMap(1, 1))
          .map(Object::getClass)
          .collect(Collectors.toUnmodifiableSet());

  private enum Rule {
    NEVER,
    ALWAYS,
    BY_ELEMENTS,
    BY_FIELDS,
    /** A framework key's own arrays are private to it. Arrays inside those are the user's. */
    BY_FIELDS_AND_THEIR_ARRAYS
  }

  private static final class Plan {
    final Rule rule;
    final Field[] fields;

    Plan(Rule rule, Field... fields) {
      this.rule = rule;
      this.fields = fields;
    }
  }

  private static final ClassCache<Plan> PLANS = new ClassCache<>(Immutables::plan);

  private final boolean serializableOnly;
  private int objects;

  private Immutables(boolean serializableOnly) {
    this.serializableOnly = serializableOnly;
  }

  /**
   * Tells whether the object is immutable.
   *
   * @param serializableOnly whether to say no if any part is not {@link Serializable}, so that the
   *     attempt to copy it reports the fault
   */
  static boolean test(Object object, boolean serializableOnly) {
    return object instanceof String
        || object instanceof Long
        || object instanceof Integer
        || new Immutables(serializableOnly).visit(object, 0);
  }

  private boolean visit(@Nullable Object object, int depth) {
    if (object == null || object instanceof String || object instanceof Long) {
      return true;
    }
    if (depth > MAX_DEPTH
        || ++objects > MAX_OBJECTS
        || (serializableOnly && !(object instanceof Serializable))) {
      return false;
    }
    Plan plan = PLANS.get(object.getClass());
    return switch (plan.rule) {
      case NEVER -> false;
      case ALWAYS -> true;
      case BY_ELEMENTS ->
          object instanceof Map<?, ?> map
              ? visitAll(map.keySet(), depth) && visitAll(map.values(), depth)
              : visitAll((Collection<?>) object, depth);
      case BY_FIELDS, BY_FIELDS_AND_THEIR_ARRAYS -> visitFields(plan, object, depth);
    };
  }

  private boolean visitAll(Collection<?> elements, int depth) {
    for (Object element : elements) {
      if (!visit(element, depth + 1)) {
        return false;
      }
    }
    return true;
  }

  private boolean visitFields(Plan plan, Object owner, int depth) {
    for (Field field : plan.fields) {
      Object part = Fields.read(field, owner);
      boolean immutable =
          (plan.rule == Rule.BY_FIELDS_AND_THEIR_ARRAYS && part instanceof Object[] array)
              ? visitAll(Arrays.asList(array), depth)
              : visit(part, depth + 1);
      if (!immutable) {
        return false;
      }
    }
    return true;
  }

  private static Plan plan(Class<?> type) {
    if (LEAVES.contains(type)
        || Enum.class.isAssignableFrom(type)
        || ZoneId.class.isAssignableFrom(type)
        || FrameworkValues.isNullValue(type)) {
      return new Plan(Rule.ALWAYS);
    }
    if (CONTAINERS.contains(type)) {
      return new Plan(Rule.BY_ELEMENTS);
    }
    FrameworkKey key = FrameworkKey.of(type);
    if (key != null) {
      return new Plan(Rule.BY_FIELDS_AND_THEIR_ARRAYS, references(key.fields));
    }
    Field[] components = type.isRecord() ? Fields.ofRecord(type) : null;
    return components == null
        ? new Plan(Rule.NEVER)
        : new Plan(Rule.BY_FIELDS, references(components));
  }

  private static Field[] references(Field[] fields) {
    return Arrays.stream(fields).filter(f -> !f.getType().isPrimitive()).toArray(Field[]::new);
  }
}
