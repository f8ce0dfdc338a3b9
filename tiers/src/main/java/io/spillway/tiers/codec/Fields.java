package io.spillway.tiers.codec;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reflection on instance fields, as far as a class's module allows it with no JVM flag. */
final class Fields {
  private Fields() {}

  /** Returns the instance fields that the class itself declares, less those added by tools. */
  static List<String> namesIn(Class<?> type) {
    return Arrays.stream(type.getDeclaredFields())
        .filter(field -> !Modifier.isStatic(field.getModifiers()) && !field.isSynthetic())
        .map(Field::getName)
        .toList();
  }

  /** Returns the named fields ready to read, or null if any is missing or out of reach. */
  static Field @Nullable [] open(Class<?> type, List<String> names) {
    Field[] fields = new Field[names.size()];
    try {
      for (int i = 0; i < fields.length; i++) {
        fields[i] = type.getDeclaredField(names.get(i));
        if (!fields[i].trySetAccessible()) {
          return null;
        }
      }
      return fields;
    } catch (NoSuchFieldException | SecurityException | LinkageError e) {
      return null;
    }
  }

  /** Returns a record's fields, not its accessors, which it may have overridden. */
  static Field @Nullable [] ofRecord(Class<?> type) {
    return open(
        type, Arrays.stream(type.getRecordComponents()).map(RecordComponent::getName).toList());
  }

  static @Nullable Object read(Field opened, Object owner) {
    try {
      return opened.get(owner);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(opened + " was not opened", e);
    }
  }
}
