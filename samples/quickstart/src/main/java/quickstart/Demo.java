package quickstart;

import io.spillway.CacheStatistics;
import io.spillway.EngineStatistics;
import io.spillway.LatencyStatistics;
import io.spillway.SpillwayCache;
import io.spillway.TierStatistics;
import java.io.PrintStream;
import java.net.URISyntaxException;
import java.net.URL;
import java.util.List;
import java.util.Objects;
import java.util.function.LongConsumer;
import javax.cache.CacheManager;
import javax.cache.Caching;
import javax.cache.configuration.MutableConfiguration;

/**
 * Stores about 800 MB through the plain JCache API and reads it back. Only the closing report uses
 * Spillway's own types. The settings are in {@code demo.properties}.
 */
public final class Demo {
  private static final double MB = 1 << 20;
  private static final int HOT_KEYS = 500;
  private static final int HOT_READS = 50_000;
  private static final int PROGRESS_STEPS = 20;

  private final PrintStream out;

  Demo(PrintStream out) {
    this.out = out;
  }

  public static void main(String[] args) throws URISyntaxException {
    new Demo(System.out).run(48_000, 250_000);
  }

  void run(int largeEntries, int smallEntries) throws URISyntaxException {
    URL settings = Objects.requireNonNull(Demo.class.getResource("/demo.properties"));
    try (CacheManager manager =
        Caching.getCachingProvider()
            .getCacheManager(settings.toURI(), Demo.class.getClassLoader())) {
      var config = new MutableConfiguration<Long, byte[]>().setTypes(Long.class, byte[].class);
      List<Workload> workloads =
          List.of(
              new Workload(manager.createCache("large", config), largeEntries, 16 * 1024),
              new Workload(manager.createCache("small", config), smallEntries, 200));
      out.printf(
          "Storing %,.0f MB with a heap of %,.0f MB%n%n",
          workloads.stream().mapToLong(Workload::totalBytes).sum() / MB,
          Runtime.getRuntime().maxMemory() / MB);

      workloads.forEach(w -> step(w, "write", w.entries(), w::write));
      workloads.forEach(w -> step(w, "read all", w.entries(), w::check));
      workloads.forEach(w -> step(w, "read hot", HOT_READS, i -> w.check(i % HOT_KEYS)));
      workloads.forEach(this::report);
    }
  }

  private void step(Workload workload, String name, int count, LongConsumer operation) {
    out.printf("%-5s %-8s ", workload.cache().getName(), name);
    long start = System.nanoTime();
    long done = 0;
    for (long step = 1; step <= PROGRESS_STEPS; step++) {
      for (; done < count * step / PROGRESS_STEPS; done++) {
        operation.accept(done);
      }
      out.print('.');
      out.flush();
    }
    double seconds = (System.nanoTime() - start) / 1e9;
    out.printf(" %,7d x %,6d B in %5.2f s%n", count, workload.valueBytes(), seconds);
  }

  private void report(Workload workload) {
    CacheStatistics stats = workload.cache().unwrap(SpillwayCache.class).statistics();
    out.printf(
        "%n%s: %,d hits, every byte checked; %,d misses%n",
        workload.cache().getName(), stats.hits(), stats.misses());
    out.printf("  %-6s %9s %9s %9s %9s%n", "tier", "entries", "hits", "p50 us", "p99 us");
    reportTier("heap", stats.heap());
    reportTier("flash", stats.flash());
    var pair = stats.pair().orElseThrow();
    reportEngine("BigHash", pair.small());
    reportEngine("BlockCache", pair.large());
    // A miss now and then is allowed. Many would mean that the cache does not hold what it should.
    if (stats.misses() > workload.entries() / 100) {
      throw new IllegalStateException("Over 1% of the entries were lost: " + pair.losses());
    }
  }

  private void reportTier(String name, TierStatistics tier) {
    LatencyStatistics latency = tier.latency();
    out.printf(
        "  %-6s %,9d %,9d %,9.2f %,9.2f%n",
        name, tier.entries(), tier.hits(), latency.p50Nanos() / 1e3, latency.p99Nanos() / 1e3);
  }

  private void reportEngine(String name, EngineStatistics engine) {
    if (engine.entries() > 0) {
      out.printf(
          "  %s holds %,.0f MB, using %,.1f MB of memory%n",
          name, engine.liveBytes() / MB, engine.memoryBytes() / MB);
    }
  }
}
