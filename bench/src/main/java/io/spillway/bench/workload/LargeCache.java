package io.spillway.bench.workload;

import io.spillway.bench.contender.Contender;
import io.spillway.bench.contender.Shape;
import java.io.File;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import javax.cache.Cache;

/** One size of the {@code scale} command. Each of its two steps returns its figures by title. */
public record LargeCache(int entries, Path directory, PrintStream progress) {
  private static final int VALUE_BYTES = 200;
  private static final int FLASH_BYTES_PER_ENTRY = 300;
  private static final long MIN_FLASH_BYTES = 16 << 20;
  private static final int HEAP_ENTRIES = 1_000;
  private static final int MAX_GETS = 1_000_000;
  private static final int REPORTS = 10;
  private static final double MB = 1 << 20;

  /** Puts every entry, reads some, and closes. */
  public Map<String, Double> fill() {
    Map<String, Double> figures = new LinkedHashMap<>();
    figures.put("flash.size, MB", flashBytes() / MB);
    Cache<Long, byte[]> cache = open();
    long start = System.nanoTime();
    for (int report = 0; report < REPORTS; report++) {
      long to = (long) entries * (report + 1) / REPORTS;
      for (int index = (int) ((long) entries * report / REPORTS); index < to; index++) {
        long key = Data.key(index);
        cache.put(key, Data.value(key, VALUE_BYTES));
      }
      progress.printf("  put %,d of %,d in %.1f s%n", to, entries, secondsSince(start));
    }
    figures.put("put, ns", secondsSince(start) * 1e9 / entries);
    read(cache, "", figures);
    weigh("", figures);
    progress.println("  closing");
    start = System.nanoTime();
    cache.getCacheManager().close();
    figures.put("close, s", secondsSince(start));
    File[] files = Objects.requireNonNull(directory.toFile().listFiles());
    figures.put("files, MB", Arrays.stream(files).mapToLong(File::length).sum() / MB);
    return figures;
  }

  /** Opens what {@link #fill} left, and reads some of it. */
  public Map<String, Double> reopen() {
    Map<String, Double> figures = new LinkedHashMap<>();
    progress.println("  reopening");
    long start = System.nanoTime();
    Cache<Long, byte[]> cache = open();
    figures.put("reopen, s", secondsSince(start));
    read(cache, "reopened: ", figures);
    weigh("reopened: ", figures);
    cache.getCacheManager().close();
    return figures;
  }

  private Cache<Long, byte[]> open() {
    var shape = new Shape<>(byte[].class, true, HEAP_ENTRIES, flashBytes(), directory);
    return Contender.SPILLWAY_PERSISTENT.openCache(Long.class, shape);
  }

  private long flashBytes() {
    return Math.max(MIN_FLASH_BYTES, (long) entries * FLASH_BYTES_PER_ENTRY);
  }

  private void read(Cache<Long, byte[]> cache, String prefix, Map<String, Double> figures) {
    int gets = Math.min(entries, MAX_GETS);
    progress.printf("  getting %,d%n", gets);
    var random = new SplittableRandom(prefix.length()); // other keys after reopening
    countHits(cache, random, gets / 4); // warms the compiler up
    long start = System.nanoTime();
    int hits = countHits(cache, random, gets);
    figures.put(prefix + "get, ns", secondsSince(start) * 1e9 / gets);
    figures.put(prefix + "found, %", 100.0 * hits / gets);
  }

  private int countHits(Cache<Long, byte[]> cache, SplittableRandom random, int gets) {
    int hits = 0;
    for (int i = 0; i < gets; i++) {
      long key = Data.key(random.nextInt(entries));
      hits += Data.isHit(key, VALUE_BYTES, cache.get(key)) ? 1 : 0;
    }
    return hits;
  }

  /** The mapped journal is left out: it is page cache, sized by the flash and not by entries. */
  private void weigh(String prefix, Map<String, Double> figures) {
    long heap = Footprint.heapBytes();
    long direct = Footprint.buffers("direct");
    figures.put(prefix + "heap, MB", heap / MB);
    figures.put(prefix + "direct memory, MB", direct / MB);
    figures.put(prefix + "memory per entry, B", (double) (heap + direct) / entries);
  }

  private static double secondsSince(long startNanos) {
    return (System.nanoTime() - startNanos) / 1e9;
  }
}
