package io.spillway.tiers.codec;

import static io.spillway.tiers.codec.Hashes.bytes;
import static io.spillway.tiers.codec.Hashes.text;
import static io.spillway.tiers.codec.Hashes.word;
import static io.spillway.tiers.codec.Hashes.words;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.MonthDay;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Currency;
import java.util.Map;
import java.util.UUID;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Hashes of the JDK's value classes, each over exactly what its {@code equals} compares. */
final class LeafHashes {
  private interface Rule<T> {
    long hash(long seed, T value);
  }

  private static final Map<Class<?>, ToLongFunction<Object>> RULES =
      Map.ofEntries(
          rule(Short.class, (h, v) -> word(h, v)),
          rule(Byte.class, (h, v) -> word(h, v)),
          rule(Character.class, (h, v) -> word(h, v)),
          rule(Boolean.class, (h, v) -> word(h, v ? 1 : 0)),
          rule(Float.class, (h, v) -> word(h, Float.floatToIntBits(v))),
          rule(Double.class, (h, v) -> word(h, Double.doubleToLongBits(v))),
          rule(BigInteger.class, (h, v) -> bytes(h, v.toByteArray())),
          rule(
              BigDecimal.class,
              (h, v) -> bytes(word(h, v.scale()), v.unscaledValue().toByteArray())),
          rule(
              UUID.class,
              (h, v) -> words(h, v.getMostSignificantBits(), v.getLeastSignificantBits())),
          rule(Currency.class, (h, v) -> word(h, text(v.getCurrencyCode()))),
          rule(Instant.class, (h, v) -> words(h, v.getEpochSecond(), v.getNano())),
          rule(Duration.class, (h, v) -> words(h, v.getSeconds(), v.getNano())),
          rule(Period.class, (h, v) -> words(word(h, v.getYears()), v.getMonths(), v.getDays())),
          rule(LocalDate.class, (h, v) -> word(h, v.toEpochDay())),
          rule(LocalTime.class, (h, v) -> word(h, v.toNanoOfDay())),
          rule(LocalDateTime.class, LeafHashes::dateTime),
          rule(
              OffsetTime.class,
              (h, v) -> word(offset(h, v.getOffset()), v.toLocalTime().toNanoOfDay())),
          rule(
              OffsetDateTime.class,
              (h, v) -> dateTime(offset(h, v.getOffset()), v.toLocalDateTime())),
          rule(
              ZonedDateTime.class,
              (h, v) -> dateTime(zone(offset(h, v.getOffset()), v.getZone()), v.toLocalDateTime())),
          rule(Year.class, (h, v) -> word(h, v.getValue())),
          rule(YearMonth.class, (h, v) -> words(h, v.getYear(), v.getMonthValue())),
          rule(MonthDay.class, (h, v) -> words(h, v.getMonthValue(), v.getDayOfMonth())),
          rule(ZoneOffset.class, LeafHashes::offset),
          rule(ZoneId.class, LeafHashes::zone));

  private LeafHashes() {}

  /** Returns the hash function for objects that compare as this class does, or null. */
  static @Nullable ToLongFunction<Object> of(Class<?> type) {
    return RULES.get(type);
  }

  private static <T> Map.Entry<Class<?>, ToLongFunction<Object>> rule(Class<T> type, Rule<T> rule) {
    long seed = Hashes.seed(type.getName());
    return Map.entry(type, value -> rule.hash(seed, type.cast(value)));
  }

  private static long dateTime(long hash, LocalDateTime time) {
    return words(hash, time.toLocalDate().toEpochDay(), time.toLocalTime().toNanoOfDay());
  }

  private static long offset(long hash, ZoneOffset offset) {
    return word(hash, offset.getTotalSeconds());
  }

  private static long zone(long hash, ZoneId zone) {
    return word(hash, text(zone.getId()));
  }
}
