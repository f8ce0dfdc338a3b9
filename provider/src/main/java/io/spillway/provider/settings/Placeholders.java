package io.spillway.provider.settings;

import static io.spillway.provider.settings.Type.require;

import org.jspecify.annotations.Nullable;

/** Expands {@code ${NAME}} and {@code ${NAME:default}}. A default may hold further placeholders. */
final class Placeholders {
  private static final String OPEN = "${";
  private static final int MAX_DEPTH = 16;

  private Placeholders() {}

  static String expand(String text) {
    var expanded = new StringBuilder();
    int from = 0;
    for (int open = text.indexOf(OPEN); open >= 0; open = text.indexOf(OPEN, from)) {
      int close = closingBrace(text, open);
      expanded.append(text, from, open).append(valueOf(text.substring(open + 2, close)));
      from = close + 1;
    }
    return expanded.append(text, from, text.length()).toString();
  }

  private static int closingBrace(String text, int open) {
    int depth = 0;
    for (int i = open; i < text.length(); i++) {
      if (text.startsWith(OPEN, i)) {
        require(++depth <= MAX_DEPTH, "placeholders are nested too deeply");
      } else if (text.charAt(i) == '}' && --depth == 0) {
        return i;
      }
    }
    throw new IllegalArgumentException("${ has no closing brace");
  }

  private static String valueOf(String placeholder) {
    String[] parts = placeholder.split(":-?", 2); // shells write ${NAME:-default}
    String name = Text.trim(parts[0]);
    require(!name.isEmpty(), "a placeholder has no name");
    String value = lookUp(name);
    if (value != null) {
      return value;
    }
    require(
        parts.length == 2,
        "no system property or environment variable " + name + " is set, and it has no default");
    return expand(parts[1]);
  }

  /** An empty variable counts as unset, which is how container tools pass on one that is. */
  private static @Nullable String lookUp(String name) {
    String property = System.getProperty(name, "");
    String value = property.isEmpty() ? System.getenv(name) : property;
    return value == null || value.isEmpty() ? null : value;
  }
}
