package io.spillway.bench.workload;

import io.spillway.bench.contender.Contender;
import io.spillway.bench.contender.Shape;
import io.spillway.bench.contender.Subject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/**
 * One run of one contender.
 *
 * @param scale the share of the full number of entries that flash rows use
 * @param period how long a timed workload warms up, and then how long it is measured
 * @param directory scratch space of this trial's own
 * @param jvmArgs for the JVM that holds the contender
 */
public record Trial(
    Contender contender, double scale, Duration period, Path directory, List<String> jvmArgs) {
  private static final int HEAP_ENTRIES_OVER_FLASH = 1_000;
  static final long MIN_FLASH_BYTES = 8 << 20;

  int scaled(int entries) {
    return Math.max(1, Math.toIntExact(Math.round(entries * scale)));
  }

  /** Opens a cache of byte arrays that stores by value, as JCache does by default. */
  Subject<byte[]> openFlash(long fullScaleBytes) throws IOException {
    return contender.open(
        flashShape(fullScaleBytes, Files.createTempDirectory(directory, "cache")));
  }

  /** The same, with an off-heap tier in place of flash. */
  Subject<byte[]> openOffHeap(long heapEntries, long offHeapBytes) {
    return contender.open(
        new Shape<>(byte[].class, /* byValue= */ true, heapEntries, offHeapBytes, 0, directory));
  }

  Subject<byte[]> openOffHeap(long fullScaleBytes) {
    return openOffHeap(scaled(HEAP_ENTRIES_OVER_FLASH), scaledBytes(fullScaleBytes));
  }

  long scaledBytes(long fullScaleBytes) {
    return Math.max(MIN_FLASH_BYTES, (long) ((double) fullScaleBytes * scale));
  }

  Shape<byte[]> flashShape(long fullScaleBytes, Path home) {
    return new Shape<>(
        byte[].class,
        /* byValue= */ true,
        scaled(HEAP_ENTRIES_OVER_FLASH),
        scaledBytes(fullScaleBytes),
        home);
  }
}
