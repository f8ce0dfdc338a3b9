package io.spillway.tck;

/** The tiers that one run of the TCK uses, chosen by the system property {@code tck.mode}. */
enum Mode {
  HEAP,
  BLOCK_CACHE,
  BIG_HASH;

  static Mode current() {
    return valueOf(System.getProperty("tck.mode", HEAP.name()));
  }

  /** Puts the mode into system properties, which reach every manager that the TCK opens. */
  void apply() {
    if (this == HEAP) {
      set("flash.size", "0");
      return;
    }
    set("flash.size", "64MB");
    set("defaults.heap.entries", "1");
    // These two test object identity and keys that cannot be serialized, which need the heap.
    set("caches.org.jsr107.tck.StoreByReferenceTest.heap.entries", "1000");
    set("caches.sampleCache.heap.entries", "1000");
    if (this == BIG_HASH) {
      set("pairs.default.small-percent", "50");
      set("pairs.default.small-max-size", "2KB");
    }
  }

  private static void set(String key, String value) {
    System.setProperty("spillway." + key, value);
  }
}
