package io.spillway.provider.settings;

import static io.spillway.provider.settings.Type.require;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.format.DateTimeParseException;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads lifetimes: {@code 10m}, {@code 1.5 hours}, {@code 1h30m} or {@code PT10M}. */
final class Durations {
  static final long MAX_MILLIS = Duration.ofDays(365_000).toMillis();

  private static final Pattern TERM = Pattern.compile("(\\d[\\d_]*(?:\\.\\d+)?)\\h*([a-z]*)\\h*");

  private Durations() {}

  static Duration parse(String text) {
    require(!text.contains(","), "a comma may mark decimals or thousands; write 1.5 or 1_500");
    String lower = text.toLowerCase(Locale.ROOT);
    BigDecimal millis = lower.startsWith("p") ? isoMillis(text) : sumOfTermsMillis(lower);
    require(millis.signum() != 0, "zero may mean never or at once");
    require(millis.compareTo(BigDecimal.ONE) >= 0, "this is under a millisecond");
    require(millis.compareTo(BigDecimal.valueOf(MAX_MILLIS)) <= 0, "this is over a thousand years");
    return Duration.ofMillis(millis.longValue());
  }

  private static BigDecimal isoMillis(String text) {
    try {
      Duration duration = Duration.parse(text);
      return BigDecimal.valueOf(duration.toSeconds(), -3)
          .add(BigDecimal.valueOf(duration.toNanosPart(), 6));
    } catch (DateTimeParseException e) {
      throw new IllegalArgumentException("this is not an ISO 8601 duration in days or less", e);
    }
  }

  private static BigDecimal sumOfTermsMillis(String text) {
    Matcher term = TERM.matcher(text);
    BigDecimal millis = BigDecimal.ZERO;
    do {
      require(term.lookingAt(), "this is not a duration");
      var number = new BigDecimal(term.group(1).replace("_", ""));
      millis = millis.add(number.multiply(BigDecimal.valueOf(unitMillis(term.group(2)))));
      term.region(term.end(), text.length());
    } while (term.regionStart() < text.length());
    return millis;
  }

  private static long unitMillis(String unit) {
    return switch (unit) {
      case "ms", "millis", "millisecond", "milliseconds" -> 1;
      case "s", "sec", "secs", "second", "seconds" -> 1_000;
      case "m", "min", "mins", "minute", "minutes" -> 60_000;
      case "h", "hr", "hrs", "hour", "hours" -> 3_600_000;
      case "d", "day", "days" -> 86_400_000;
      case "" -> throw new IllegalArgumentException("the number has no unit");
      default -> throw new IllegalArgumentException("'" + unit + "' is not a unit of time");
    };
  }
}
