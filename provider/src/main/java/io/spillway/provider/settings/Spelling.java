package io.spillway.provider.settings;

import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Locale;

/** Finds what a misspelt name was meant to be. */
final class Spelling {
  private Spelling() {}

  /** Returns the candidate whose {@code toString} is the fewest edits away, whatever the case. */
  static <T> T nearest(String typed, Collection<T> candidates) {
    String lower = Setting.abbreviate(typed).toLowerCase(Locale.ROOT);
    return Collections.min(
        candidates,
        Comparator.comparingInt(
            candidate -> edits(lower, String.valueOf(candidate).toLowerCase(Locale.ROOT))));
  }

  /** Counts insertions and deletions, so that an unfinished name is near the finished one. */
  private static int edits(String a, String b) {
    int[] common = new int[b.length() + 1];
    for (int i = 0; i < a.length(); i++) {
      int diagonal = 0;
      for (int j = 0; j < b.length(); j++) {
        int above = common[j + 1];
        common[j + 1] = a.charAt(i) == b.charAt(j) ? diagonal + 1 : Math.max(above, common[j]);
        diagonal = above;
      }
    }
    return a.length() + b.length() - 2 * common[b.length()];
  }
}
