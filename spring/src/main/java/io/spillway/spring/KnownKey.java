package io.spillway.spring;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.core.io.ClassPathResource;

/**
 * One of the provider's keys, such as {@code spillway.caches.NAME.store-by-value}, with the relaxed
 * spellings that Boot allows for it. The build writes the list.
 */
final class KnownKey {
  private static final String NAME = "NAME";

  /** Longest first, so that a pair's {@code REGION_SIZE} is not taken for its {@code SIZE}. */
  private static final List<KnownKey> ALL =
      readList()
          .lines()
          .flatMap(key -> Stream.of(key, key.replace("caches.NAME.", "defaults.")))
          .distinct()
          .sorted(Comparator.comparingInt(String::length).reversed())
          .map(KnownKey::new)
          .toList();

  /** A key as it was found; {@code name} is that of its cache or pair, or empty. */
  record Match(String template, String name) {
    String key() {
      return key(UnaryOperator.identity());
    }

    String key(UnaryOperator<String> rename) {
      return name.isEmpty() ? template : template.replace(NAME, rename.apply(name));
    }
  }

  private final String template;
  private final Pattern asProperty;
  private final Pattern asVariable;

  private KnownKey(String key) {
    template = "spillway." + key;
    asProperty = relaxed("\\.");
    asVariable = relaxed("_");
  }

  static Optional<Match> ofProperty(String text) {
    return ALL.stream().flatMap(key -> key.match(key.asProperty, text)).findFirst();
  }

  static Optional<Match> ofVariable(String text) {
    return ALL.stream().flatMap(key -> key.match(key.asVariable, text)).findFirst();
  }

  private Stream<Match> match(Pattern pattern, String text) {
    Matcher matcher = pattern.matcher(text);
    return matcher.matches()
        ? Stream.of(new Match(template, matcher.groupCount() == 0 ? "" : matcher.group(1)))
        : Stream.empty();
  }

  private Pattern relaxed(String separator) {
    return Pattern.compile(
        template.replace(".", separator).replace("-", "[-_]?").replace(NAME, "(.+)"),
        Pattern.CASE_INSENSITIVE);
  }

  private static String readList() {
    try {
      return new ClassPathResource("keys.txt", KnownKey.class).getContentAsString(UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
