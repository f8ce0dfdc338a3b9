package io.spillway.provider.settings;

import javax.cache.CacheException;

/**
 * One setting as the user wrote it. Any source of settings is a list of these.
 *
 * @param key the whole key, prefix included
 * @param value the text, with its placeholders still in it
 * @param origin where the user can find it, such as a file and a line
 */
record Setting(String key, String value, String origin) {
  static final String PREFIX = "spillway.";

  private static final int MAX_QUOTED_CHARS = 200;

  /** Ignores case, so that {@code Spillway.flash.size} is corrected rather than passed over. */
  static boolean hasPrefix(String key) {
    return key.regionMatches(true, 0, PREFIX, 0, PREFIX.length());
  }

  static String abbreviate(String text) {
    return text.length() <= MAX_QUOTED_CHARS ? text : text.substring(0, MAX_QUOTED_CHARS) + "...";
  }

  CacheException refused(String reason) {
    return new CacheException(this + ": " + reason);
  }

  @Override
  public String toString() {
    return abbreviate(key) + "=" + abbreviate(value) + " (" + origin + ")";
  }
}
