package io.spillway.bench;

import static io.spillway.bench.contender.Contender.CAFFEINE;
import static io.spillway.bench.contender.Contender.EHCACHE;
import static io.spillway.bench.contender.Contender.FIO;
import static io.spillway.bench.contender.Contender.MAP;
import static io.spillway.bench.contender.Contender.ROCKSDB;
import static io.spillway.bench.contender.Contender.SPILLWAY;
import static io.spillway.bench.contender.Contender.SPILLWAY_BIGHASH;
import static io.spillway.bench.contender.Contender.SPILLWAY_CHUNKED;
import static io.spillway.bench.contender.Contender.SPILLWAY_DIRECT;
import static io.spillway.bench.contender.Contender.SPILLWAY_ENCRYPTED;
import static io.spillway.bench.contender.Contender.SPILLWAY_FIFO;
import static io.spillway.bench.contender.Contender.SPILLWAY_FORY;
import static io.spillway.bench.contender.Contender.SPILLWAY_LIBAIO;
import static io.spillway.bench.contender.Contender.SPILLWAY_PERSISTENT;
import static io.spillway.bench.contender.Contender.SPILLWAY_URING;
import static io.spillway.bench.workload.Metric.CLOSE_SECONDS;
import static io.spillway.bench.workload.Metric.EXTRA_HEAP_MEGABYTES;
import static io.spillway.bench.workload.Metric.FIXED_MEGABYTES;
import static io.spillway.bench.workload.Metric.FOUND_PERCENT;
import static io.spillway.bench.workload.Metric.MEMORY_PER_ENTRY;
import static io.spillway.bench.workload.Metric.OPEN_SECONDS;
import static io.spillway.bench.workload.Metric.P99_MICROS;
import static io.spillway.bench.workload.Metric.RATE;
import static io.spillway.bench.workload.Metric.USED_PERCENT;
import static io.spillway.bench.workload.Metric.WRITE_AMPLIFICATION;

import io.spillway.bench.contender.Contender;
import io.spillway.bench.report.Target;
import io.spillway.bench.workload.AsyncRead;
import io.spillway.bench.workload.ColdHit;
import io.spillway.bench.workload.ContendedHit;
import io.spillway.bench.workload.Dataset;
import io.spillway.bench.workload.EntryMemory;
import io.spillway.bench.workload.Fill;
import io.spillway.bench.workload.FlashHit;
import io.spillway.bench.workload.FrameworkHit;
import io.spillway.bench.workload.FrameworkHit.Framework;
import io.spillway.bench.workload.Heap;
import io.spillway.bench.workload.LookAside;
import io.spillway.bench.workload.ManagerMemory;
import io.spillway.bench.workload.OffHeapFootprint;
import io.spillway.bench.workload.OffHeapGet;
import io.spillway.bench.workload.OffHeapPut;
import io.spillway.bench.workload.OffHeapSpace;
import io.spillway.bench.workload.OffHeapSpace.Mix;
import io.spillway.bench.workload.Restart;
import io.spillway.bench.workload.Space;
import io.spillway.bench.workload.Workload;
import java.util.List;
import java.util.stream.Stream;

/** Everything that is measured. A new row is a {@link Workload} and an entry here. */
final class Rows {
  private static final long DEFAULT_FLASH_BYTES = 1 << 30;
  private static final Dataset SMALL = new Dataset(2_000_000, 100);
  private static final Dataset MEDIUM = new Dataset(250_000, 4_000);
  private static final Dataset LARGE = new Dataset(16_000, 64 << 10);

  private static final List<Contender> ON_HEAP = List.of(SPILLWAY, CAFFEINE, EHCACHE, MAP);
  private static final List<Contender> ON_FLASH = List.of(SPILLWAY, EHCACHE, ROCKSDB);
  private static final List<Contender> PROVIDERS = List.of(SPILLWAY, CAFFEINE, EHCACHE);
  private static final List<Contender> EVICTING = List.of(SPILLWAY, EHCACHE);

  private static final Target KEPT = Target.of(FOUND_PERCENT, 99);

  static final List<Row> ALL =
      List.of(
          row(
              "heap-get",
              "heap get, by reference",
              new Heap("get", false),
              ON_HEAP,
              Target.of(RATE, 6, CAFFEINE)),
          row(
              "heap-mixed",
              "heap, 75% get and 25% put",
              new Heap("mixed", false),
              ON_HEAP,
              Target.of(RATE, 3, CAFFEINE)),
          row(
              "heap-by-value",
              "heap get, by value",
              new Heap("get", true),
              List.of(SPILLWAY, SPILLWAY_FORY, CAFFEINE, EHCACHE),
              Target.of(RATE, 3, CAFFEINE, EHCACHE),
              Target.of(RATE, 30, CAFFEINE, EHCACHE).forSubject(SPILLWAY_FORY)),
          row(
              "fill-100",
              "fill, 100 B",
              new Fill(SMALL),
              ON_FLASH,
              faster(3),
              KEPT,
              Target.of(WRITE_AMPLIFICATION, 1.5)),
          row(
              "fill-4k",
              "fill, 4,000 B",
              new Fill(MEDIUM),
              ON_FLASH,
              faster(2.5),
              KEPT,
              Target.of(WRITE_AMPLIFICATION, 1.05)),
          row("fill-64k", "fill, 64 KiB", new Fill(LARGE), ON_FLASH, faster(1.5), KEPT),
          row(
              "hit-100",
              "flash hit in page cache, 100 B",
              new FlashHit(SMALL),
              ON_FLASH,
              faster(3),
              KEPT),
          row(
              "hit-4k",
              "flash hit in page cache, 4,000 B",
              new FlashHit(MEDIUM),
              ON_FLASH,
              faster(2.5),
              KEPT,
              Target.of(P99_MICROS, 0.5, EHCACHE, ROCKSDB)),
          row(
              "hit-64k",
              "flash hit in page cache, 64 KiB",
              new FlashHit(LARGE),
              ON_FLASH,
              faster(1.2),
              KEPT),
          row(
              "cold-4k",
              "cold flash hit, 4,000 B",
              new ColdHit(MEDIUM),
              ON_FLASH,
              faster(1.3),
              KEPT),
          row(
              "async-4k",
              "cold getAsync, 32 in flight, 4,000 B",
              new AsyncRead(MEDIUM),
              List.of(SPILLWAY_URING, SPILLWAY_LIBAIO, FIO),
              Target.of(RATE, 0.75, FIO).forSubject(SPILLWAY_URING),
              KEPT.forSubject(SPILLWAY_URING)),
          row(
              "look-aside-mixed",
              "look-aside, 64 B to 16 KiB",
              new LookAside(64, 16 << 10),
              EVICTING,
              Target.of(RATE, 4, EHCACHE),
              Target.of(FOUND_PERCENT, 1, EHCACHE)),
          row(
              "look-aside-4k",
              "look-aside, 4,000 B",
              new LookAside(4_000, 4_000),
              EVICTING,
              Target.of(WRITE_AMPLIFICATION, 1.3)),
          row(
              "contended-4k",
              "direct flash hit under writes, 4,000 B",
              new ContendedHit(MEDIUM),
              List.of(SPILLWAY_DIRECT, SPILLWAY_CHUNKED)),
          row(
              "encrypted-fill",
              "encrypted fill, 4,000 B",
              new Fill(MEDIUM),
              List.of(SPILLWAY, SPILLWAY_ENCRYPTED)),
          row(
              "encrypted-hit",
              "encrypted flash hit in page cache, 4,000 B",
              new FlashHit(MEDIUM),
              List.of(SPILLWAY, SPILLWAY_ENCRYPTED)),
          row(
              "bighash-fill",
              "fill of BigHash, 100 B",
              new Fill(new Dataset(200_000, 100)),
              List.of(SPILLWAY_BIGHASH)),
          row(
              "cost-entry",
              "full flash, 100 B",
              new EntryMemory(128 << 20, 100),
              List.of(SPILLWAY, SPILLWAY_FIFO, SPILLWAY_BIGHASH, EHCACHE),
              Target.of(MEMORY_PER_ENTRY, 16),
              Target.of(MEMORY_PER_ENTRY, 12).forSubject(SPILLWAY_FIFO),
              Target.of(MEMORY_PER_ENTRY, 1).forSubject(SPILLWAY_BIGHASH)),
          row(
              "cost-manager",
              "a manager",
              new ManagerMemory(DEFAULT_FLASH_BYTES, 4_000),
              List.of(SPILLWAY),
              Target.of(FIXED_MEGABYTES, 48)),
          space("cost-space-100", "100 B", 100),
          space("cost-space-64k", "64 KiB", 64 << 10),
          row(
              "persistent-fill",
              "fill, 100 B, with persistence and without",
              new Fill(SMALL),
              List.of(SPILLWAY, SPILLWAY_PERSISTENT),
              Target.of(RATE, 0.85, SPILLWAY).forSubject(SPILLWAY_PERSISTENT)),
          restart(
              "persistent-close",
              "restart after a close",
              /* killed= */ false,
              Target.of(CLOSE_SECONDS, 5),
              Target.of(OPEN_SECONDS, 5),
              Target.of(FOUND_PERCENT, 100)),
          restart(
              "persistent-kill",
              "restart after a kill",
              /* killed= */ true,
              Target.of(OPEN_SECONDS, 10),
              KEPT),
          offHeap("offheap-put-100", "off-heap put, 100 B", new OffHeapPut(SMALL)),
          offHeap("offheap-put-4k", "off-heap put, 4,000 B", new OffHeapPut(MEDIUM)),
          offHeap("offheap-get-100", "off-heap get, 100 B", new OffHeapGet(SMALL)),
          offHeap("offheap-get-4k", "off-heap get, 4,000 B", new OffHeapGet(MEDIUM)),
          offHeapSpace("offheap-space-mixed", "64 B to 16 KiB", new Mix(64, 16 << 10)),
          offHeapSpace(
              "offheap-space-up",
              "64 B to 1 KiB, then 2 to 32 KiB",
              new Mix(64, 1 << 10),
              new Mix(2 << 10, 32 << 10)),
          offHeapSpace(
              "offheap-space-down",
              "2 to 32 KiB, then 64 B to 1 KiB",
              new Mix(2 << 10, 32 << 10),
              new Mix(64, 1 << 10)),
          row(
              "offheap-heap",
              "4 GB off-heap, 20 M × 140 B",
              new OffHeapFootprint(4L << 30, new Dataset(20_000_000, 140)),
              EVICTING,
              Target.of(EXTRA_HEAP_MEGABYTES, 32),
              KEPT),
          onHeap("spring-heap", "@Cacheable hit", Framework.SPRING),
          overFlash("spring-flash", "@Cacheable hit", Framework.SPRING),
          onHeap("hibernate-heap", "Hibernate find hit", Framework.HIBERNATE),
          overFlash("hibernate-flash", "Hibernate find hit", Framework.HIBERNATE));

  private Rows() {}

  static Row named(String name) {
    return ALL.stream().filter(row -> row.name().equals(name)).findAny().orElseThrow();
  }

  private static Row onHeap(String name, String title, Framework framework) {
    return row(
        name,
        title + ", on the heap",
        new FrameworkHit(framework, 1),
        PROVIDERS,
        Target.of(RATE, 1, CAFFEINE, EHCACHE),
        KEPT);
  }

  private static Row overFlash(String name, String title, Framework framework) {
    return row(
        name,
        title + ", 20 × the heap",
        new FrameworkHit(framework, 20),
        PROVIDERS,
        Target.of(RATE, 2, EHCACHE),
        KEPT);
  }

  private static Row space(String name, String size, int valueBytes) {
    return row(
        name,
        "full flash, " + size,
        new Space(DEFAULT_FLASH_BYTES, valueBytes),
        List.of(SPILLWAY),
        Target.of(USED_PERCENT, 85));
  }

  private static Row offHeap(String name, String title, Workload workload) {
    return row(name, title, workload, EVICTING, Target.of(RATE, 2, EHCACHE), KEPT);
  }

  private static Row offHeapSpace(String name, String sizes, Mix... mixes) {
    return row(
        name,
        "full off-heap, " + sizes,
        new OffHeapSpace(512 << 20, List.of(mixes)),
        EVICTING,
        Target.of(USED_PERCENT, 85));
  }

  private static Row restart(String name, String title, boolean killed, Target... targets) {
    return new Row(
        name,
        title + ", 10 M × 100 B",
        new Restart(new Dataset(10_000_000, 100), killed),
        List.of(SPILLWAY_PERSISTENT),
        Stream.of(targets).map(target -> target.forSubject(SPILLWAY_PERSISTENT)).toList());
  }

  private static Target faster(double timesTheBest) {
    return Target.of(RATE, timesTheBest, EHCACHE, ROCKSDB);
  }

  private static Row row(
      String name, String title, Workload workload, List<Contender> contenders, Target... targets) {
    return new Row(name, title, workload, contenders, List.of(targets));
  }
}
