package io.spillway.bench.replay;

import java.util.Locale;

/** What a replay can report. Each has a table of its own. */
enum Measure {
  HIT_RATIO("hit ratio", "%.4f"),
  BYTE_HIT_RATIO("byte hit ratio", "%.4f"),
  WRITE_AMPLIFICATION("write amplification (bytes written per byte spilled)", "%.2f"),
  WRITES_PER_MISS("bytes written per byte missed", "%.2f"),
  USABLE_SHARE("share of flash that held entries, once full", "%.3f"),
  POINTS_OVER_EXACT("hit ratio minus the exact algorithm's, in points", "%+.2f");

  final String title;
  private final String pattern;

  Measure(String title, String pattern) {
    this.title = title;
    this.pattern = pattern;
  }

  String format(double value) {
    return String.format(Locale.ROOT, pattern, value);
  }
}
