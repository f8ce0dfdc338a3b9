package io.spillway.bench.soak;

import io.spillway.bench.workload.Footprint;
import java.io.File;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.apache.commons.math3.stat.descriptive.rank.Max;
import org.apache.commons.math3.stat.descriptive.rank.Median;

/** What must stay flat. */
enum Gauge {
  HEAP("heap MB"),
  DIRECT("direct MB"),
  MAPPED("mapped MB"),
  THREADS("threads"),
  FLASH_FILE("flash MB"),
  OTHER_FILES("other files MB");

  private static final double MB = 1 << 20;
  private static final double SLACK_SHARE = 0.02;

  /** A megabyte, or a thread. */
  private static final double SLACK = 1;

  final String title;

  Gauge(String title) {
    this.title = title;
  }

  double read(Path directory) {
    return switch (this) {
      case HEAP -> heapAfterCollection() / MB;
      case DIRECT -> Footprint.buffers("direct") / MB;
      case MAPPED -> Footprint.buffers("mapped") / MB;
      case THREADS -> ManagementFactory.getThreadMXBean().getThreadCount();
      case FLASH_FILE -> files(directory, true) / MB;
      case OTHER_FILES -> files(directory, false) / MB;
    };
  }

  /**
   * The peak of the second quarter of the samples, and the median of the last. The first is the
   * warm-up. Idle threads come and go, so a gauge is flat if it ends within its early range.
   */
  record Trend(double early, double late) {
    static Trend of(List<Double> samples) {
      double[] all = samples.stream().mapToDouble(Double::doubleValue).toArray();
      int quarter = all.length / 4;
      return new Trend(
          new Max().evaluate(all, quarter, quarter),
          new Median().evaluate(all, all.length - quarter, quarter));
    }

    boolean isFlat() {
      return late <= early * (1 + SLACK_SHARE) + SLACK;
    }
  }

  /** As the collector left it, so without what the load has allocated since. */
  private static long heapAfterCollection() {
    System.gc();
    return ManagementFactory.getMemoryPoolMXBeans().stream()
        .filter(pool -> pool.getType() == MemoryType.HEAP)
        .map(MemoryPoolMXBean::getCollectionUsage)
        .mapToLong(usage -> usage == null ? 0 : usage.getUsed())
        .sum();
  }

  /** {@link File} gives 0 for a checkpoint that was renamed meanwhile, where Files would throw. */
  private static long files(Path directory, boolean flash) {
    return Arrays.stream(Objects.requireNonNull(directory.toFile().listFiles()))
        .filter(file -> file.getName().endsWith(".flash") == flash)
        .mapToLong(File::length)
        .sum();
  }
}
