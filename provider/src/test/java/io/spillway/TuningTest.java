package io.spillway;

import static io.spillway.provider.manager.TestManager.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.spillway.device.testing.PausePoint;
import io.spillway.provider.manager.TestManager;
import io.spillway.spi.AdmissionPolicy;
import io.spillway.spi.LossCause;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What each setting of the queues, the threads and the engines does to a cache. */
@Timeout(120)
class TuningTest {
  private static final String TINY_HEAP = "defaults.heap.entries=1";
  private static final String BIG_HASH = "pairs.default.small-percent=50";

  @RegisterExtension final TestManager managers = new TestManager();

  @ParameterizedTest
  @CsvSource({
    "flash.max-concurrent-inserts=100, 0, 0",
    "flash.max-concurrent-inserts=10, 38, 43",
    "flash.max-parcel-memory=2MB, 28, 38"
  })
  void onOverloadDrop_losesWhatTheQueueCannotHold(String limit, long least, long most) {
    var cache = open("flash.on-overload=drop", "flash.writer-threads=1", limit);
    try (PausePoint write = managers.device().holdNextWrite()) {
      cache.put(-1, new byte[600_000]); // more than a write buffer, so its writer is held
      cache.put(-2, new byte[1]);
      write.awaitArrival();
      fill(cache, 50, 100_000);

      eventually(() -> assertThat(losses(cache, LossCause.OVERLOADED)).isBetween(least, most));
    }
  }

  @Test
  void onOverloadWait_holdsTheWriterAndLosesNothing() throws InterruptedException {
    var cache = open("flash.on-overload=wait", "flash.max-concurrent-inserts=10");
    var writer = new Thread(() -> fill(cache, 200, 100_000));
    try (PausePoint write = managers.device().holdNextWrite()) {
      writer.start();
      write.awaitArrival();
      eventually(() -> assertThat(writer.getState()).isEqualTo(Thread.State.TIMED_WAITING));
    }
    writer.join();

    managers.spill(cache, 200);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 5})
  void writerThreads_isHowManySpillAtOnce(int threads) {
    var arrived = new AtomicInteger();
    var gate = new CompletableFuture<Boolean>();
    AdmissionPolicy<Object, Object> held =
        (key, value, wasHit) -> {
          arrived.incrementAndGet();
          return gate.join();
        };
    var config = new SpillwayConfiguration<Integer, byte[]>().setFlashAdmissionFactory(() -> held);
    var cache = managers.cache(config, TINY_HEAP, "flash.writer-threads=" + threads);
    try {
      fill(cache, 200, 10);
      eventually(() -> assertThat(arrived).hasValue(threads));
    } finally {
      gate.complete(true);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 20})
  void readerThreads_isHowManyReadAtOnce(int threads) {
    var cache = open("flash.reader-threads=" + threads);
    fill(cache, 400, 30_000);
    managers.spill(cache, 400);
    List<PausePoint> reads = Stream.generate(managers.device()::holdNextRead).limit(30).toList();
    try {
      List<?> unused = IntStream.range(0, 400).mapToObj(cache::getAsync).toList();
      eventually(() -> assertThat(reads).filteredOn(PausePoint::hasArrived).hasSize(threads));
    } finally {
      reads.forEach(PausePoint::release);
    }
  }

  @Test
  void indexMemory_boundsTheEntriesOnFlash() {
    var cache = open("flash.index-memory=64KB");
    fill(cache, 20_000, 10);

    eventually(() -> assertThat(cache.statistics().evictions()).isGreaterThan(10_000));
    assertThat(cache.statistics().flash().entries()).isLessThan(64 * 1024 / 9);
  }

  @ParameterizedTest
  @CsvSource({"1KB, 1", "256B, 0"})
  void smallMaxSize_choosesTheEngine(String size, long inBigHash) {
    assertThat(afterOneSpill("small-max-size=" + size).entries()).isEqualTo(inBigHash);
  }

  @ParameterizedTest
  @ValueSource(longs = {4096, 16384})
  void bucketSize_isWhatOneSmallEntryWrites(long bytes) {
    assertThat(afterOneSpill("bucket-size=" + bytes).bytesWritten()).isEqualTo(bytes);
  }

  @Test
  void bloomSize_sparesMissesTheirReads() {
    assertThat(readsOfMisses("64B")).isLessThan(readsOfMisses("8B") / 4);
  }

  @ParameterizedTest
  @CsvSource({"none, 0.9, 1.1", "50%, 1.5, 2.2"})
  void reinsertion_writesEvictedEntriesAgain(String share, double least, double most) {
    var cache = churning("eviction=fifo", "pairs.default.reinsertion=" + share);
    fill(cache, 20_000, 1_000);

    assertThat(pair(cache).writeAmplification()).isBetween(least, most);
  }

  @ParameterizedTest
  @ValueSource(strings = {"lru", "segmented-fifo", "slru", "gdsf"})
  void eviction_keepsWhatIsReadBetterThanFifo(String policy) {
    assertThat(missesOfHotKeys(policy)).isLessThan(missesOfHotKeys("fifo") / 2);
  }

  @Test
  void sections_eachKeepARegionOpen() {
    assertThat(writesOfOneFlush(8)).isGreaterThan(writesOfOneFlush(2));
  }

  private EngineStatistics afterOneSpill(String pairSetting) {
    var cache = open(BIG_HASH, "pairs.default." + pairSetting);
    fill(cache, 1, 500);
    managers.spill(cache, 1);
    return pair(cache).small();
  }

  private long readsOfMisses(String bloomSize) {
    var cache = open("flash.size=1MB", BIG_HASH, "pairs.default.bloom-size=" + bloomSize);
    fill(cache, 3_000, 10);
    managers.spill(cache, 3_000);
    long before = managers.device().reads();
    IntStream.range(3_000, 6_000).forEach(cache::get);
    return managers.device().reads() - before;
  }

  private int missesOfHotKeys(String policy) {
    var cache = churning("eviction=" + policy);
    int hotKeys = 100;
    int misses = -hotKeys;
    for (int i = 0; i < 12_000; i++) {
      cache.put(hotKeys + i, new byte[1_000]);
      if (cache.get(i % hotKeys) == null) {
        misses++;
        cache.put(i % hotKeys, new byte[1_000]);
      }
    }
    return misses;
  }

  /** A few entries of all sizes are spread over the open regions, and a flush writes to each. */
  private long writesOfOneFlush(int sections) {
    var cache = open("flash.size=16MB", "pairs.default.sections=" + sections);
    var random = new Random(1);
    IntStream.range(0, 3_000).forEach(key -> cache.put(key, new byte[random.nextInt(6_000)]));
    managers.spill(cache, 3_000);
    long fewest = Long.MAX_VALUE; // of several rounds, since the timer's flushes add writes
    for (int keys = 3_000; keys < 3_300; keys += 60) {
      long before = managers.device().writes();
      for (int i = 0; i < 60; i++) {
        cache.put(keys + i, new byte[100 * i]);
      }
      managers.spill(cache, keys + 60);
      fewest = Math.min(fewest, managers.device().writes() - before);
    }
    return fewest;
  }

  /** A cache whose flash is soon full, and whose queue is too short to hide that. */
  private SpillwayCache<Integer, byte[]> churning(String pairSetting, String... more) {
    var settings =
        Stream.of(
            "flash.size=2MB", "flash.max-concurrent-inserts=16", "pairs.default." + pairSetting);
    return open(Stream.concat(settings, Stream.of(more)).toArray(String[]::new));
  }

  private SpillwayCache<Integer, byte[]> open(String... settings) {
    return managers.cache(
        Stream.concat(Stream.of(TINY_HEAP), Stream.of(settings)).toArray(String[]::new));
  }

  private static void fill(SpillwayCache<Integer, byte[]> cache, int keys, int valueBytes) {
    IntStream.range(0, keys).forEach(key -> cache.put(key, new byte[valueBytes]));
  }

  private static long losses(SpillwayCache<?, ?> cache, LossCause cause) {
    return pair(cache).losses().get(cause);
  }

  private static PairStatistics pair(SpillwayCache<?, ?> cache) {
    return cache.statistics().pair().orElseThrow();
  }
}
