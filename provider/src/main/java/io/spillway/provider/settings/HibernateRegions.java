package io.spillway.provider.settings;

import java.util.List;

/**
 * Knows the region in which Hibernate notes when each table last changed. It takes a missing entry
 * for an unchanged table, so losing one would make stale query results valid.
 */
final class HibernateRegions {
  private static final List<String> TIMESTAMPS =
      List.of(
          "default-update-timestamps-region",
          "org.hibernate.cache.spi.TimestampsRegion",
          "org.hibernate.cache.spi.UpdateTimestampsCache");

  private HibernateRegions() {}

  /** Whatever {@code hibernate.cache.region_prefix} has put in front. */
  static boolean isTimestamps(String name) {
    return TIMESTAMPS.stream().anyMatch(name::endsWith);
  }

  /** The weakest rule for this very name: it outranks patterns and defaults, and nothing else. */
  static Rule<Boolean> pin(String name) {
    var address = new Address(Keys.PINNED, name);
    String why = "the default, since Hibernate serves stale queries if it loses a timestamp";
    return new Rule<>(address, true, -1, new Setting(address.toString(), "true", why));
  }
}
