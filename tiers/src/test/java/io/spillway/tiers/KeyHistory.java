package io.spillway.tiers;

import io.spillway.tiers.codec.KeyCodec;
import io.spillway.tiers.entry.Entry;
import java.util.ArrayList;
import java.util.List;

/**
 * What a read of one key may return, across crashes. A write that a crash interrupts may or may not
 * have happened, so it takes effect in two steps, and the next hit settles which it was.
 */
final class KeyHistory {
  /** A value, whose deadline is somewhere in a range, since a crash may undo an extension. */
  private static final class Version {
    final Object value;
    final long earliest;
    long latest;

    Version(Object value, long deadline) {
      this.value = value;
      earliest = deadline;
      latest = deadline;
    }
  }

  /** What it would take to lose the entry, in a calm scenario. */
  private enum Safety {
    /** A miss needs no excuse. */
    NONE,
    IN_MEMORY,
    ON_DEVICE
  }

  final Object key;

  /** Whether a call on the key is under way. */
  boolean busy;

  private final List<Version> possible = new ArrayList<>();
  private Safety safety = Safety.NONE;

  KeyHistory(Object key) {
    this.key = key;
  }

  /** From here on a crash may leave this value, or the old one, or none. */
  void beginPut(Object value, long deadline) {
    possible.add(new Version(value, deadline));
    excuse();
  }

  void endPut() {
    possible.subList(0, possible.size() - 1).clear();
    safety = Safety.IN_MEMORY;
  }

  void removed() {
    possible.clear();
    excuse();
  }

  void extend(long deadline) {
    possible.forEach(version -> version.latest = Math.max(version.latest, deadline));
    atRisk();
  }

  /** Allows a miss from now on. */
  void excuse() {
    safety = Safety.NONE;
  }

  /** Allows a miss after a kill. */
  void atRisk() {
    safety = safety == Safety.NONE ? Safety.NONE : Safety.IN_MEMORY;
  }

  void flushed() {
    safety = safety == Safety.NONE ? Safety.NONE : Safety.ON_DEVICE;
  }

  /** A kill may cost an opaque key its entry: for a neighbour's doubt, or an unfinished check. */
  void killed() {
    if (safety != Safety.ON_DEVICE || KeyCodec.isOpaque(KeyCodec.hash(key))) {
      excuse();
    }
  }

  boolean mustHit(long now) {
    return safety != Safety.NONE && now < possible.get(0).earliest;
  }

  void checkHit(Object value, Entry entry, long now) {
    for (Version version : possible) {
      if (version.value.equals(value)
          && entry.deadline() >= version.earliest
          && entry.deadline() <= version.latest
          && entry.deadline() > now) {
        possible.retainAll(List.of(version));
        return;
      }
    }
    throw new AssertionError(
        "Key '%s' read %s until %d, but could only be a miss or one of %s"
            .formatted(
                key,
                brief(value),
                entry.deadline(),
                possible.stream().map(v -> brief(v.value) + " until " + v.latest).toList()));
  }

  private static String brief(Object value) {
    return value.toString().replaceAll(":x*", "");
  }
}
