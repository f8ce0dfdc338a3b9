package io.spillway.spring;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import javax.cache.CacheException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.origin.OriginLookup;
import org.springframework.core.env.CompositePropertySource;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.Environment;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.SystemEnvironmentPropertySource;

/**
 * Collects what is under {@code spillway.} in Spring's environment, spelt as the provider wants it.
 * Boot's binder will not do: it drops the {@code *} from a cache's name, and passes over unknown
 * keys, which the provider should get to refuse.
 */
final class EnvironmentSettings {
  private static final Logger LOG = LoggerFactory.getLogger(EnvironmentSettings.class);
  private static final Pattern OURS = Pattern.compile("(?i)spillway[._].*");
  private static final Pattern LIST_INDEX = Pattern.compile("(\\[\\d+]|_\\d+_?)$");
  private static final Pattern BRACKETS = Pattern.compile("\\.?\\[([^]]*)]");

  /** A property as the application wrote it. */
  private record Written(PropertySource<?> source, String name) {
    boolean isVariable() {
      return source instanceof SystemEnvironmentPropertySource && !name.contains(".");
    }

    String flatName() {
      return BRACKETS.matcher(LIST_INDEX.matcher(name).replaceFirst("")).replaceAll(".$1");
    }

    boolean isElementOfList() {
      return LIST_INDEX.matcher(name).find();
    }

    String origin() {
      @SuppressWarnings("unchecked")
      Object origin = OriginLookup.getOrigin((PropertySource<Object>) source, name);
      return Objects.toString(origin, source.getName());
    }
  }

  private final ConfigurableEnvironment environment;

  /** For each key, the strongest source's property, or its several if they make a list. */
  private final Map<String, List<Written>> settings = new LinkedHashMap<>();

  /** The caches and pairs whose exact spelling is known. */
  private final Set<String> names = new TreeSet<>();

  EnvironmentSettings(ConfigurableEnvironment environment) {
    this.environment = environment;
    List<Written> all = new ArrayList<>();
    environment.getPropertySources().forEach(source -> collect(source, all));

    names.addAll(cacheNames(environment));
    names.addAll(list(environment, "spillway.create"));
    for (Written written : all) {
      KnownKey.ofProperty(written.flatName()).ifPresent(match -> names.add(match.name()));
    }
    all.forEach(written -> keyOf(written).ifPresent(key -> add(key, written)));
  }

  static Set<String> cacheNames(Environment environment) {
    return new LinkedHashSet<>(list(environment, "spring.cache.cache-names"));
  }

  Properties toProperties() {
    Properties properties = new Properties();
    settings.forEach(
        (key, parts) -> properties.put(key, parts.stream().map(this::value).collect(joining(","))));
    return properties;
  }

  /** Adds to the provider's refusal the file and line, or the variable, of each key it quotes. */
  CacheException withOrigins(CacheException refusal) {
    String message = String.valueOf(refusal.getMessage());
    String origins =
        settings.entrySet().stream()
            .filter(setting -> message.contains(setting.getKey() + "="))
            .map(setting -> setting.getKey() + " is set in " + setting.getValue().get(0).origin())
            .collect(joining("\n"));
    return origins.isEmpty()
        ? refusal
        : new CacheException(message + "\n" + origins, refusal.getCause());
  }

  private static void collect(PropertySource<?> source, List<Written> all) {
    if (source instanceof CompositePropertySource composite) {
      composite.getPropertySources().forEach(part -> collect(part, all));
    } else if (source instanceof EnumerablePropertySource<?> enumerable) {
      List.of(enumerable.getPropertyNames()).stream()
          .filter(OURS.asMatchPredicate())
          .sorted(EnvironmentSettings::compareListElements)
          .forEach(name -> all.add(new Written(source, name)));
    }
  }

  /** A source may list its names in any order; this one puts {@code [9]} before {@code [10]}. */
  private static int compareListElements(String a, String b) {
    return a.length() != b.length() ? Integer.compare(a.length(), b.length()) : a.compareTo(b);
  }

  private Optional<String> keyOf(Written written) {
    String name = written.flatName();
    if (!written.isVariable()) {
      return Optional.of(KnownKey.ofProperty(name).map(KnownKey.Match::key).orElse(name));
    }
    Optional<KnownKey.Match> match = KnownKey.ofVariable(name);
    if (match.isEmpty()) { // not an error: a platform may define SPILLWAY_PORT and the like
      LOG.warn("The environment variable {} is no Spillway setting, and is ignored", written.name);
    }
    return match.map(found -> found.key(part -> exactName(part, written)));
  }

  /** A variable cannot show the case and punctuation of a name. */
  private String exactName(String part, Written variable) {
    List<String> alike = names.stream().filter(name -> bare(name).equals(bare(part))).toList();
    if (alike.size() == 1) {
      return alike.get(0);
    } else if (alike.isEmpty() && !part.contains("_")) {
      return part.toLowerCase(Locale.ROOT);
    }
    throw new CacheException(
        "The environment variable %s does not tell which name %s stands for%s. Write the key in a"
                .formatted(variable.name, part, alike.isEmpty() ? "" : ", of " + alike)
            + " configuration file, with a ${placeholder} for its value");
  }

  private static String bare(String name) {
    return name.replaceAll("[-._]", "").toLowerCase(Locale.ROOT);
  }

  private void add(String key, Written written) {
    List<Written> parts = settings.computeIfAbsent(key, absent -> new ArrayList<>());
    if (parts.isEmpty()
        || (parts.get(0).isElementOfList() && parts.get(0).source.equals(written.source))) {
      parts.add(written);
    }
  }

  /** A placeholder that Spring cannot resolve is left for the provider, whose error has the key. */
  private String value(Written written) {
    Object value = written.source.getProperty(written.name);
    return environment.resolvePlaceholders(
        value instanceof Collection<?> items
            ? items.stream().map(String::valueOf).collect(joining(","))
            : Objects.toString(value, ""));
  }

  private static List<String> list(Environment environment, String property) {
    return Binder.get(environment)
        .bind(property, Bindable.listOf(String.class))
        .orElseGet(List::of);
  }
}
