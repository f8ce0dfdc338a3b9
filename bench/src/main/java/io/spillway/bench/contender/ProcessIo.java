package io.spillway.bench.contender;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * Linux's count of this process's I/O, which is the same yardstick for every contender.
 *
 * @param handedBytes passed to write calls
 * @param dirtiedBytes of pages made dirty, through a mapping as well
 * @param fetchedBytes read from a drive, not from the page cache
 */
public record ProcessIo(long handedBytes, long dirtiedBytes, long fetchedBytes) {
  private static final Path COUNTERS = Path.of("/proc/self/io");
  private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(2);
  private static final long QUIET_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

  /** A last, partly filled buffer may wait for a timer. That wait is not work. */
  private static final long TAIL_BYTES = 1 << 20;

  public static boolean isAvailable() {
    return Files.isReadable(COUNTERS);
  }

  public static ProcessIo now() {
    var counters = new Properties();
    try (InputStream in = Files.newInputStream(COUNTERS)) {
      counters.load(in);
    } catch (IOException e) {
      throw new UncheckedIOException("The flash rows need Linux's /proc/self/io", e);
    }
    return new ProcessIo(
        Long.parseLong(counters.getProperty("wchar")),
        Long.parseLong(counters.getProperty("write_bytes")),
        Long.parseLong(counters.getProperty("read_bytes")));
  }

  /** Each counter misses some writes, so this takes the larger. */
  public long writtenBytesSince(ProcessIo before) {
    return Math.max(handedBytes - before.handedBytes, dirtiedBytes - before.dirtiedBytes);
  }

  /**
   * Waits until this process has stopped writing, since JCache has no call that drains a queue.
   * Returns the {@link System#nanoTime} by which all but the tail had been written.
   */
  public static long awaitQuiet() {
    record Sample(long nanos, long bytes) {}

    List<Sample> changes = new ArrayList<>();
    Sample last = new Sample(System.nanoTime(), now().handedBytes);
    changes.add(last);
    while (System.nanoTime() - last.nanos < QUIET_NANOS) {
      LockSupport.parkNanos(POLL_NANOS);
      long bytes = now().handedBytes;
      if (bytes != last.bytes) {
        last = new Sample(System.nanoTime(), bytes);
        changes.add(last);
      }
    }
    long doneBytes = last.bytes - TAIL_BYTES;
    return changes.stream().filter(s -> s.bytes >= doneBytes).findFirst().orElseThrow().nanos;
  }
}
