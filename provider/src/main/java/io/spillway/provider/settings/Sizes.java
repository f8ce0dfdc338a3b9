package io.spillway.provider.settings;

import static io.spillway.provider.settings.Type.require;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads and writes sizes. Every unit is a power of 1024, however it is spelt. */
final class Sizes {
  static final long KB = 1L << 10;
  static final long MB = 1L << 20;
  static final long MAX_BYTES = 1L << 50;

  private static final String UNITS = "KMGT";
  private static final Pattern SIZE =
      Pattern.compile("(\\d[\\d_]*(?:\\.\\d+)?|\\.\\d+)\\h*(?:([KMGT])(?:I?B|I)?|B|BYTES?)?");

  private Sizes() {}

  static BigInteger parse(String text) {
    require(!text.contains(","), "a comma may mark decimals or thousands; write 1.5 or 1_500");
    Matcher size = SIZE.matcher(text.toUpperCase(Locale.ROOT));
    require(size.matches(), "this is not a size in B, KB, MB, GB or TB");
    var number = new BigDecimal(size.group(1).replace("_", ""));
    int power = size.group(2) == null ? 0 : UNITS.indexOf(size.group(2)) + 1;
    require(power > 0 || number.scale() == 0, "a number with a point needs a unit such as GB");
    return number
        .multiply(BigDecimal.valueOf(1L << (10 * power)))
        .setScale(0, RoundingMode.CEILING)
        .toBigInteger();
  }

  /** Rounds to two decimals of the largest unit that fits. */
  static String format(long bytes) {
    int power = 0;
    while (power < UNITS.length() && bytes >> (10 * (power + 1)) > 0) {
      power++;
    }
    BigDecimal number =
        BigDecimal.valueOf(bytes)
            .divide(BigDecimal.valueOf(1L << (10 * power)), 2, RoundingMode.HALF_UP);
    return number.stripTrailingZeros().toPlainString()
        + UNITS.substring(Math.max(power - 1, 0), power)
        + "B";
  }
}
