package io.spillway.provider.settings;

import io.spillway.provider.settings.Key.Scope;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * What a whole key such as {@code spillway.caches.com.shop.*.ttl} refers to.
 *
 * @param target a pair's name or a pattern of cache names; empty for the manager and for {@code
 *     defaults}
 */
record Address(Key<?> key, String target) {
  private static final String DEFAULTS = "defaults.";

  static Address of(Setting setting) {
    return parse(setting.key()).orElseThrow(() -> unknown(setting));
  }

  /** A name may hold dots, so the key is recognized by the end of the text. */
  private static Optional<Address> parse(String text) {
    return Keys.all().stream()
        .map(key -> new Address(key, targetIn(text, key)))
        .filter(address -> address.isComplete() && address.toString().equals(text))
        .max(Comparator.comparingInt(address -> address.key.name().length()));
  }

  private static String targetIn(String text, Key<?> key) {
    String head = Setting.PREFIX + key.scope().prefix;
    int end = text.length() - key.name().length() - 1;
    return key.scope() != Scope.MANAGER && text.startsWith(head) && end > head.length()
        ? text.substring(head.length(), end)
        : "";
  }

  private boolean isComplete() {
    return key.scope() != Scope.PAIR || !target.isEmpty();
  }

  boolean isExact() {
    return !target.isEmpty() && !target.contains("*");
  }

  /** An exact name is the most specific, then the pattern that spells out most, then defaults. */
  int specificity() {
    if (target.isEmpty()) {
      return -1;
    }
    return isExact() ? Integer.MAX_VALUE : target.replace("*", "").length();
  }

  boolean matches(String name) {
    if (target.isEmpty() || isExact()) {
      return target.isEmpty() || target.equals(name);
    }
    String[] parts = target.split("\\*", -1);
    int from = parts[0].length();
    for (int i = 1; i < parts.length - 1; i++) {
      int at = name.indexOf(parts[i], from);
      if (at < 0) {
        return false;
      }
      from = at + parts[i].length();
    }
    String last = parts[parts.length - 1];
    return name.startsWith(parts[0])
        && name.endsWith(last)
        && from + last.length() <= name.length();
  }

  @Override
  public String toString() {
    if (!target.isEmpty()) {
      return Setting.PREFIX + key.scope().prefix + target + "." + key.name();
    }
    return Setting.PREFIX + (key.scope() == Scope.CACHE ? DEFAULTS : "") + key.name();
  }

  private static RuntimeException unknown(Setting setting) {
    boolean prefixed = Setting.hasPrefix(setting.key());
    String rest =
        Setting.abbreviate(setting.key()).substring(prefixed ? Setting.PREFIX.length() : 0);
    Address nearest = nearest(rest);
    return setting.refused(
        (prefixed ? "there is no such key" : "every key in this file must start with 'spillway.'")
            + ". The nearest known key is "
            + nearest
            + " ("
            + nearest.key.meaning()
            + "), which takes "
            + nearest.key.type().allowed());
  }

  private static Address nearest(String rest) {
    // A cache's key with nothing in front is not misspelt: it lacks its scope.
    return parse(Setting.PREFIX + rest)
        .or(() -> parse(Setting.PREFIX + DEFAULTS + rest))
        .orElseGet(() -> Spelling.nearest(Setting.PREFIX + rest, candidates(rest)));
  }

  /** Every key, with every run of segments from the second on tried as a name. */
  private static List<Address> candidates(String rest) {
    List<String> targets = new ArrayList<>(List.of(""));
    int start = rest.indexOf('.') + 1;
    for (int end = rest.indexOf('.', start); end > start; end = rest.indexOf('.', end + 1)) {
      targets.add(rest.substring(start, end));
    }
    return Keys.all().stream()
        .flatMap(
            key ->
                targets.stream()
                    .filter(target -> target.isEmpty() || key.scope() != Scope.MANAGER)
                    .map(target -> new Address(key, target)))
        .filter(Address::isComplete)
        .toList();
  }
}
