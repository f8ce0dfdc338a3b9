package io.spillway.provider.settings;

import io.spillway.device.IoEngine;
import io.spillway.device.IoOptions;
import io.spillway.navy.NavyConfig;
import io.spillway.navy.PairConfig;
import io.spillway.navy.admission.Admission;
import io.spillway.navy.index.IndexMemory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What lies below the heap.
 *
 * @param flash null if flash is off
 * @param navy null if there is neither flash nor an off-heap tier
 */
record FlashPlan(@Nullable FlashSettings flash, @Nullable NavyConfig navy) {
  static FlashPlan of(Rules rules) {
    VolumeSettings volume = VolumeSettings.of(rules);
    long deviceBytes = volume.deviceBytes(rules);
    var pairs = new PairPlan(rules, deviceBytes);
    long offHeapBytes = offHeapBytes(rules);
    if (deviceBytes == 0) {
      return new FlashPlan(null, offHeapBytes == 0 ? null : navy(rules, List.of(), offHeapBytes));
    }
    NavyConfig navy = navy(rules, pairs.pairs(), offHeapBytes);
    return new FlashPlan(
        new FlashSettings(directory(rules), deviceBytes, io(rules), volume, navy), navy);
  }

  private static IoOptions io(Rules rules) {
    IoEngine engine =
        switch (rules.valueOrDefault(Keys.IO)) {
          case "io-uring" -> IoEngine.IO_URING;
          case "libaio" -> IoEngine.LIBAIO;
          default -> IoEngine.SYNC;
        };
    return new IoOptions(
        rules.valueOrDefault(Keys.DIRECT_IO), engine, rules.valueOrDefault(Keys.FDP));
  }

  private static Path directory(Rules rules) {
    Rule<Path> rule = rules.find(Keys.DIRECTORY).orElse(null);
    if (rule == null) {
      return Path.of(System.getProperty("java.io.tmpdir")).toAbsolutePath();
    }
    Path directory = rule.value().toAbsolutePath();
    Path existing = directory;
    while (existing != null && !Files.exists(existing)) {
      existing = existing.getParent();
    }
    if (existing == null || !Files.isDirectory(existing) || !Files.isWritable(existing)) {
      throw rule.source()
          .refused(
              (existing == null ? directory : existing)
                  + " is not a directory that this process can write to");
    }
    return directory;
  }

  /** The tier's index and its slots' states are direct memory too, and so are buffers. */
  private static long offHeapBytes(Rules rules) {
    Rule<Long> rule = rules.find(Keys.OFF_HEAP_SIZE).filter(r -> r.value() > 0).orElse(null);
    if (rule == null) {
      return 0;
    }
    long needed = rule.value() + Math.max(16 * Sizes.MB, rule.value() / 16);
    long limit = IndexMemory.directMemoryLimitBytes();
    if (needed > limit) {
      throw rule.source()
          .refused(
              "this JVM allows %s of direct memory. Start it with at least -XX:MaxDirectMemorySize=%dm"
                  .formatted(Sizes.format(limit), (needed + Sizes.MB - 1) / Sizes.MB));
    }
    return rule.value();
  }

  private static NavyConfig navy(Rules rules, List<PairConfig> pairs, long offHeapBytes) {
    NavyConfig navy =
        NavyConfig.of(pairs)
            .withOffHeapBytes(offHeapBytes)
            .withWaitOnOverload(rules.valueOrDefault(Keys.ON_OVERLOAD).equals("wait"))
            .withAdmission(
                new Admission(
                    rules.valueOrDefault(Keys.ADMIT_PROBABILITY),
                    rules.valueOrDefault(Keys.DAILY_WRITE_LIMIT)));
    return navy.withReaderThreads(intValue(rules, Keys.READER_THREADS, navy.readerThreads()))
        .withWriterThreads(intValue(rules, Keys.WRITER_THREADS, navy.writerThreads()))
        .withMaxConcurrentInserts(
            intValue(rules, Keys.MAX_CONCURRENT_INSERTS, navy.maxConcurrentInserts()))
        .withMaxParcelBytes(rules.value(Keys.MAX_PARCEL_MEMORY).orElse(navy.maxParcelBytes()))
        .withIndexMemoryBytes(
            rules.value(Keys.INDEX_MEMORY).orElse(navy.indexMemoryBytes() - offHeapBytes / 2));
  }

  private static int intValue(Rules rules, Key<Long> key, int byDefault) {
    return rules.value(key).map(Math::toIntExact).orElse(byDefault);
  }
}
