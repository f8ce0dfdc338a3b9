package io.spillway.provider.settings;

import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;

/**
 * A kind of value.
 *
 * @param allowed finishes the sentence "Expected ..."
 * @param parser takes trimmed text, and throws {@link IllegalArgumentException} with the reason
 */
record Type<T>(String allowed, Function<String, T> parser) {
  static final List<String> BUILT_IN_SERIALIZERS = List.of("java", "fory");

  static final List<String> BUILT_IN_ADMISSIONS = List.of("all", "reject-first");

  static final Type<Boolean> FLAG = new Type<>("true or false", Type::flag);
  static final Type<String> TEXT = new Type<>("any text", text -> text);
  static final Type<Path> PATH = new Type<>("a path", Type::path);
  static final Type<List<Path>> PATHS = new Type<>("paths with commas between them", Type::paths);
  static final Type<String> ENCRYPTION =
      new Type<>(
          "none, random-key, or a class name", text -> word(text, List.of("none", "random-key")));
  static final Type<List<String>> NAMES = new Type<>("names with commas between them", Type::names);
  static final Type<String> PAIR_NAME =
      new Type<>("the name of a pair, or none", text -> word(text, List.of("default", "none")));
  static final Type<String> SERIALIZER =
      new Type<>("java, fory, or a class name", text -> word(text, BUILT_IN_SERIALIZERS));
  static final Type<String> ADMISSION =
      new Type<>("all, reject-first, or a class name", text -> word(text, BUILT_IN_ADMISSIONS));
  static final Type<Double> PROBABILITY =
      new Type<>("a probability from 0 to 1, such as 0.25 or 25%", Type::probability);
  static final Type<Optional<Duration>> LIFETIME =
      new Type<>(
          "a duration such as 500ms, 30s, 10m, 2h, 7d or PT10M, or none",
          text ->
              text.equalsIgnoreCase("none")
                  ? Optional.empty()
                  : Optional.of(Durations.parse(text)));

  private static final Pattern WHOLE_NUMBER = Pattern.compile("\\d[\\d_]*");

  T parse(String text) {
    return parser.apply(text);
  }

  static Type<Long> count(long min, long max) {
    return new Type<>(
        "a whole number from " + min + " to " + max,
        text -> {
          require(
              WHOLE_NUMBER.matcher(text).matches(),
              "only digits, and _ between them, are read as a number");
          return within(new BigInteger(text.replace("_", "")), min, max);
        });
  }

  static Type<Long> size(long minBytes) {
    return new Type<>(
        "a size such as 512MB or 1.5GB, at least " + Sizes.format(minBytes),
        text -> within(Sizes.parse(text), minBytes, Sizes.MAX_BYTES));
  }

  static Type<Long> size(long minBytes, long maxBytes) {
    return new Type<>(
        "a size from " + Sizes.format(minBytes) + " to " + Sizes.format(maxBytes),
        text -> within(Sizes.parse(text), minBytes, maxBytes));
  }

  /** A size that suits direct I/O. */
  static Type<Long> blocks(long minBytes, long maxBytes) {
    Type<Long> size = size(minBytes, maxBytes);
    return new Type<>(
        size.allowed + ", in steps of 4KB",
        text -> {
          long bytes = size.parse(text);
          require(bytes % (4 * Sizes.KB) == 0, "this is not a multiple of 4KB");
          return bytes;
        });
  }

  static Type<Long> sizeOrZero(long minBytes) {
    Type<Long> size = size(minBytes);
    return new Type<>(
        size.allowed + ", or 0", text -> Sizes.parse(text).signum() == 0 ? 0 : size.parse(text));
  }

  /** A size, of which none is read as 0. */
  static Type<Long> sizeOrNone(long minBytes) {
    Type<Long> size = size(minBytes);
    return new Type<>(
        size.allowed + ", or none", text -> text.equalsIgnoreCase("none") ? 0 : size.parse(text));
  }

  static Type<String> oneOf(String... words) {
    return new Type<>(
        String.join(" or ", words),
        text -> {
          String word = text.toLowerCase(Locale.ROOT);
          require(List.of(words).contains(word), "this is not one of the choices");
          return word;
        });
  }

  static void require(boolean condition, String reason) {
    if (!condition) {
      throw new IllegalArgumentException(reason);
    }
  }

  private static long within(BigInteger value, long min, long max) {
    require(value.compareTo(BigInteger.valueOf(min)) >= 0, "this is too small");
    require(value.compareTo(BigInteger.valueOf(max)) <= 0, "this is too large");
    return value.longValue();
  }

  private static boolean flag(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "true", "yes", "on" -> true;
      case "false", "no", "off" -> false;
      default -> throw new IllegalArgumentException("this is not one of the choices");
    };
  }

  private static double probability(String text) {
    require(
        text.matches("(\\d+\\.?\\d*|\\.\\d+)\\s*%?"), "only digits, a point and % are read here");
    double value =
        Double.parseDouble(text.replace("%", "").strip()) / (text.endsWith("%") ? 100 : 1);
    require(value <= 1, "this is too large");
    return value;
  }

  private static Path path(String text) {
    require(!text.isEmpty(), "the value is empty");
    boolean inHome = text.equals("~") || text.startsWith("~/") || text.startsWith("~\\");
    return Path.of(inHome ? System.getProperty("user.home") + text.substring(1) : text);
  }

  private static List<Path> paths(String text) {
    List<Path> paths =
        Arrays.stream(text.split(",", -1))
            .map(Text::unquote)
            .filter(name -> !name.isEmpty())
            .map(name -> path(name).toAbsolutePath())
            .toList();
    require(
        paths.stream().map(Path::normalize).distinct().count() == paths.size(),
        "a path is named twice");
    return paths;
  }

  private static List<String> names(String text) {
    require(!text.contains("*"), "a cache cannot be created from a wildcard");
    require(!text.contains(";"), "a semicolon may be a separator or part of a name");
    return Arrays.stream(text.split(",", -1))
        .map(Text::unquote)
        .filter(name -> !name.isEmpty())
        .distinct()
        .toList();
  }

  /** A name of the user's keeps its case; a reserved word may be in any. */
  private static String word(String text, List<String> reserved) {
    require(!text.isEmpty(), "the value is empty");
    return reserved.stream().filter(text::equalsIgnoreCase).findAny().orElse(text);
  }
}
