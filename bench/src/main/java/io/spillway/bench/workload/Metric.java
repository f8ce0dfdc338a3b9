package io.spillway.bench.workload;

/** What a workload can report. */
public enum Metric {
  RATE("", "/s", true),
  P99_MICROS("p99", " µs", false),
  CLOSE_SECONDS("close", " s", false),
  OPEN_SECONDS("open", " s", false),
  FOUND_PERCENT("share found", "%", true),
  MISSING_BEFORE("entries missing before the close", "", false),
  WRITTEN_MEGABYTES("written meanwhile", " MB/s", true),
  WRITE_AMPLIFICATION("bytes written per byte kept", "", false),
  MEMORY_PER_ENTRY("memory for each further entry", " B", false),
  IDLE_MEGABYTES("memory before the first put", " MB", false),
  FIXED_MEGABYTES("memory beside the index", " MB", false),
  USED_PERCENT("share that holds entries", "%", true),
  USED_PERCENT_OF_DIRECT("share of all direct memory that holds entries", "%", true),
  EXTRA_HEAP_MEGABYTES("more Java heap than with no lower tier", " MB", false),
  FETCHED_BYTES_PER_GET("read from the drive per get", "B", false);

  private final String title;
  private final String unit;
  private final boolean moreIsBetter;

  Metric(String title, String unit, boolean moreIsBetter) {
    this.title = title;
    this.unit = unit;
    this.moreIsBetter = moreIsBetter;
  }

  public String title() {
    return title;
  }

  public String unit() {
    return unit;
  }

  public boolean moreIsBetter() {
    return moreIsBetter;
  }
}
