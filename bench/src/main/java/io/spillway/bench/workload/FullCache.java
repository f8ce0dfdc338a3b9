package io.spillway.bench.workload;

import io.spillway.bench.contender.Shape;
import io.spillway.bench.contender.Subject;
import java.io.IOException;
import java.nio.file.Files;
import java.util.concurrent.ExecutionException;

/**
 * What a cache with next to no heap tier holds, after half as much again as fits has been put.
 *
 * @param entries those that can be read back, from an even sample of those put
 * @param memoryBytes the whole JVM's
 */
record FullCache(long flashBytes, double entries, long memoryBytes) {
  private static final int HEAP_ENTRIES = 4;
  private static final int SAMPLES = 100_000;

  static FullCache of(Trial trial, long fullScaleBytes, int valueBytes)
      throws IOException, InterruptedException, ExecutionException {
    Shape<byte[]> shape = shape(trial, fullScaleBytes);
    Dataset data = overflowing(shape, valueBytes);
    try (Subject<byte[]> cache = trial.contender().open(shape)) {
      data.fill(cache, data.entries());
      long memoryBytes = Footprint.bytes();
      int stride = Math.max(1, data.entries() / SAMPLES);
      long found =
          Threads.count(
              Dataset.THREADS, 0, data.entries() / stride, i -> data.read(cache, i * stride));
      return new FullCache(shape.flashBytes(), (double) found * stride, memoryBytes);
    }
  }

  static Shape<byte[]> shape(Trial trial, long fullScaleBytes) throws IOException {
    long flashBytes =
        Math.max(Trial.MIN_FLASH_BYTES, (long) ((double) fullScaleBytes * trial.scale()));
    return new Shape<>(
        byte[].class,
        /* byValue= */ true,
        HEAP_ENTRIES,
        flashBytes,
        Files.createTempDirectory(trial.directory(), "cache"));
  }

  static Dataset overflowing(Shape<?> shape, int valueBytes) {
    return new Dataset(
        Math.toIntExact(shape.flashBytes() * 3 / 2 / (valueBytes + Data.ENTRY_OVERHEAD_BYTES)),
        valueBytes);
  }
}
