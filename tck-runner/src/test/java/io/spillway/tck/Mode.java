package io.spillway.tck;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The tiers that one run of the TCK uses, chosen by the system property {@code tck.mode}. */
enum Mode {
  HEAP,
  BLOCK_CACHE,
  BIG_HASH,
  /** An off-heap tier above BlockCache. Even the smallest holds all that the TCK stores. */
  CHAIN,
  /** BlockCache on encrypted stripes, with io_uring and direct I/O. */
  DRIVES;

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
    } else if (this == CHAIN) {
      set("offheap.size", "1MB");
    } else if (this == DRIVES) {
      // Directories, since several managers are open at once and a file serves only one.
      set("flash.paths", directory("target/flash-a") + "," + directory("target/flash-b"));
      set("flash.stripe-size", "4KB");
      set("flash.encryption", "random-key");
      set("flash.direct-io", "true");
      set("flash.io", "io-uring");
    }
  }

  private static Path directory(String name) {
    try {
      return Files.createDirectories(Path.of(name));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void set(String key, String value) {
    System.setProperty("spillway." + key, value);
  }
}
