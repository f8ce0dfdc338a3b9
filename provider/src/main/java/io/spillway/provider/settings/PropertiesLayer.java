package io.spillway.provider.settings;

import static java.util.stream.Collectors.joining;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;

/** Picks our settings out of a {@link Properties} that may hold anything else as well. */
final class PropertiesLayer {
  private PropertiesLayer() {}

  static List<Setting> of(Properties properties, String origin) {
    Map<String, Object> values = new TreeMap<>();
    for (String key : properties.stringPropertyNames()) { // the only view that has the defaults
      values.put(key, properties.getProperty(key));
    }
    properties.forEach(
        (key, value) -> {
          if (key instanceof String name) {
            values.put(name, value);
          }
        });
    return values.entrySet().stream()
        .filter(entry -> Setting.hasPrefix(Text.trim(entry.getKey())))
        .map(entry -> new Setting(Text.trim(entry.getKey()), text(entry.getValue()), origin))
        .toList();
  }

  /** Numbers, booleans, paths and durations already print as they would be written. */
  private static String text(Object value) {
    if (value instanceof Collection<?> items) {
      return items.stream().map(String::valueOf).collect(joining(","));
    } else if (value instanceof String[] items) {
      return String.join(",", items);
    }
    return value instanceof Class<?> type ? type.getName() : String.valueOf(value);
  }
}
