package io.spillway.provider.settings;

import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Reads the text of an ehcache.xml's elements: amounts with their units, and type names. */
final class EhcacheValues {
  private static final List<String> SIZE_UNITS = List.of("B", "kB", "MB", "GB", "TB", "PB");
  private static final Map<String, Class<?>> PRIMITIVES =
      Map.of(
          "boolean", boolean.class,
          "byte", byte.class,
          "char", char.class,
          "short", short.class,
          "int", int.class,
          "long", long.class,
          "float", float.class,
          "double", double.class);

  private EhcacheValues() {}

  static boolean isInEntries(XmlElement heap) {
    return heap.attribute("unit").orElse("entries").equals("entries");
  }

  static long entries(XmlElement heap) {
    return Math.min(amount(heap, 1), Integer.MAX_VALUE);
  }

  static long bytes(XmlElement resource) {
    String unit = resource.required("unit");
    int power = SIZE_UNITS.indexOf(unit);
    if (power < 0) {
      throw resource.refused("'" + unit + "' is not a unit of size. Expected one of " + SIZE_UNITS);
    }
    int shift = 10 * power;
    return Math.min(amount(resource, 1), Sizes.MAX_BYTES >> shift) << shift;
  }

  static long millis(XmlElement lifetime) {
    String name = lifetime.attribute("unit").orElse("seconds");
    TimeUnit unit =
        switch (name) {
          case "nanos" -> TimeUnit.NANOSECONDS;
          case "micros" -> TimeUnit.MICROSECONDS;
          case "millis" -> TimeUnit.MILLISECONDS;
          case "seconds" -> TimeUnit.SECONDS;
          case "minutes" -> TimeUnit.MINUTES;
          case "hours" -> TimeUnit.HOURS;
          case "days" -> TimeUnit.DAYS;
          default ->
              throw lifetime.refused(
                  "'%s' is not a unit of time. Expected nanos, micros, millis, seconds, minutes, hours or days"
                      .formatted(name));
        };
    return unit.toMillis(amount(lifetime, 0));
  }

  private static long amount(XmlElement element, int min) {
    String text = element.text();
    try {
      text = Placeholders.expand(text).strip();
      Type.require(text.matches("\\+?\\d{1,40}"), "this is not a whole number");
      long amount = new BigInteger(text).min(BigInteger.valueOf(Long.MAX_VALUE)).longValue();
      Type.require(amount >= min, "this is less than " + min);
      return amount;
    } catch (IllegalArgumentException e) {
      throw element.refused("it holds '" + Setting.abbreviate(text) + "', and " + e.getMessage());
    }
  }

  /** Takes a name as Java source or {@link Class#getName} writes it. */
  static Class<?> type(String name, XmlElement where, ClassLoader loader) {
    try {
      return load(name.replaceAll("(?s)<.*>|\\s", ""), loader);
    } catch (ClassNotFoundException | LinkageError e) {
      throw where.refused("cannot load the class '" + name + "'");
    }
  }

  private static Class<?> load(String name, ClassLoader loader) throws ClassNotFoundException {
    if (name.endsWith("[]")) {
      String element = name.substring(0, name.length() - 2);
      Class<?> primitive = PRIMITIVES.get(element);
      return (primitive != null ? primitive : load(element, loader)).arrayType();
    }
    try {
      return Class.forName(name, false, loader);
    } catch (ClassNotFoundException e) {
      int dot = name.lastIndexOf('.');
      if (dot < 0) {
        throw e;
      }
      return load(name.substring(0, dot) + '$' + name.substring(dot + 1), loader);
    }
  }
}
