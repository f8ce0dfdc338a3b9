package io.spillway.bench.replay;

import java.util.Locale;

/** The ways to set a cache up for a trace. */
enum Mode {
  HEAP("Heap only", "heap entries"),
  TIERED("Heap and flash", "flash"),
  /** Flash with next to no heap, beside exact algorithms that get only what the pair held. */
  RIPQ("RIPQ at equal capacity", "flash");

  private static final long MIN_STANDARD_FLASH_BYTES = 32 * Size.MB;
  private static final int KEYS_PER_HEAP_ENTRY = 200;

  final String title;
  final String lastTier;

  Mode(String title, String lastTier) {
    this.title = title;
    this.lastTier = lastTier;
  }

  /** At scale 1 the last tier holds a tenth of the trace. */
  Size size(Trace trace, double scale) {
    long standardBytes = Math.max(MIN_STANDARD_FLASH_BYTES, trace.totalBytes() / 10);
    long flashBytes = Math.max(Size.MB, (long) (scale * (double) standardBytes));
    return switch (this) {
      case HEAP -> new Size(Math.max(1, (long) (scale * trace.items() / 10)), 0);
      case TIERED -> new Size(Math.max(1, trace.items() / KEYS_PER_HEAP_ENTRY), flashBytes);
      case RIPQ -> new Size(1, flashBytes);
    };
  }

  /** Returns the name on the command line. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
