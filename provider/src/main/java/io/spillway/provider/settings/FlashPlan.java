package io.spillway.provider.settings;

import static io.spillway.provider.settings.Keys.DEFAULT_PAIR;
import static io.spillway.provider.settings.Keys.NO_PAIR;
import static java.util.stream.Collectors.joining;

import io.spillway.device.IoEngine;
import io.spillway.device.IoOptions;
import io.spillway.navy.NavyConfig;
import io.spillway.navy.PairConfig;
import io.spillway.navy.admission.Admission;
import io.spillway.navy.blockcache.Eviction;
import io.spillway.navy.index.IndexMemory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import javax.cache.CacheException;
import org.jspecify.annotations.Nullable;

/** Cuts the device into engine pairs, and refuses a plan that does not fit. */
final class FlashPlan {
  private final Rules rules;
  private final VolumeSettings volume;
  private final long deviceBytes;

  /** By name, so that the layout does not depend on the order in which things were written. */
  private final Map<String, Rule<Long>> sized = new TreeMap<>();

  private FlashPlan(Rules rules) {
    this.rules = rules;
    this.volume = VolumeSettings.of(rules);
    this.deviceBytes = volume.deviceBytes(rules);
    rules.all(Keys.PAIR_SIZE).forEach(this::declare);
    for (Rule<Long> rule : rules.all(Keys.OWN_FLASH_SIZE)) {
      String cache = rule.address().target();
      if (!rule.address().isExact() || cache.equals(DEFAULT_PAIR)) {
        throw rule.source()
            .refused(
                "a pair of its own is for one cache, named exactly and not 'default'. Set"
                    + " spillway.pairs.NAME.size and select it with flash.pair, or set"
                    + " spillway.flash.size for the whole device");
      }
      new CacheRules(rules, cache).ownPair().ifPresent(this::declare);
    }
  }

  /** Returns null if flash is off. Names are checked even then. */
  static @Nullable FlashSettings of(Rules rules) {
    var plan = new FlashPlan(rules);
    plan.checkNames();
    return plan.deviceBytes == 0
        ? null
        : new FlashSettings(
            plan.directory(), plan.deviceBytes, plan.io(), plan.volume, plan.navy());
  }

  private IoOptions io() {
    IoEngine engine =
        switch (rules.valueOrDefault(Keys.IO)) {
          case "io-uring" -> IoEngine.IO_URING;
          case "libaio" -> IoEngine.LIBAIO;
          default -> IoEngine.SYNC;
        };
    return new IoOptions(
        rules.valueOrDefault(Keys.DIRECT_IO), engine, rules.valueOrDefault(Keys.FDP));
  }

  private void declare(Rule<Long> size) {
    String name = size.address().target();
    if (!size.address().isExact() || name.equalsIgnoreCase(NO_PAIR)) {
      throw size.source().refused("the name of a pair cannot be 'none' or hold a wildcard");
    }
    Rule<Long> other = sized.put(name, size);
    if (other != null) {
      throw size.source().refused("this pair is also sized by " + other + ". Keep one of them");
    }
  }

  private void checkNames() {
    for (Rule<?> rule : rules.in(Key.Scope.PAIR)) {
      requirePair(rule.address().target(), rule);
    }
    for (Rule<String> rule : rules.all(Keys.FLASH_PAIR)) {
      if (!rule.value().equals(NO_PAIR)) {
        requirePair(rule.value(), rule);
      }
    }
  }

  private void requirePair(String name, Rule<?> use) {
    if (!name.equals(DEFAULT_PAIR) && !sized.containsKey(name)) {
      Set<String> known = new TreeSet<>(sized.keySet());
      known.add(DEFAULT_PAIR);
      throw use.source()
          .refused(
              "there is no pair '%s'. The pairs are %s, and the nearest is '%s'. To add one, set %s"
                  .formatted(
                      name,
                      known,
                      Spelling.nearest(name, known),
                      new Address(Keys.PAIR_SIZE, name)));
    }
  }

  private Path directory() {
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

  /** The driver's tuning when there is an off-heap tier and no flash, or else null. */
  static @Nullable NavyConfig withoutFlash(Rules rules) {
    var plan = new FlashPlan(rules);
    return plan.deviceBytes == 0 && plan.offHeapBytes() > 0 ? plan.navy() : null;
  }

  /** The tier's index and its slots' states are direct memory too, and so are buffers. */
  private long offHeapBytes() {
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

  private NavyConfig navy() {
    long offHeapBytes = offHeapBytes();
    NavyConfig navy =
        NavyConfig.of(deviceBytes == 0 ? List.of() : pairs())
            .withOffHeapBytes(offHeapBytes)
            .withWaitOnOverload(rules.valueOrDefault(Keys.ON_OVERLOAD).equals("wait"))
            .withAdmission(
                new Admission(
                    rules.valueOrDefault(Keys.ADMIT_PROBABILITY),
                    rules.valueOrDefault(Keys.DAILY_WRITE_LIMIT)));
    return navy.withReaderThreads(intValue(Keys.READER_THREADS, "", navy.readerThreads()))
        .withWriterThreads(intValue(Keys.WRITER_THREADS, "", navy.writerThreads()))
        .withMaxConcurrentInserts(
            intValue(Keys.MAX_CONCURRENT_INSERTS, "", navy.maxConcurrentInserts()))
        .withMaxParcelBytes(rules.value(Keys.MAX_PARCEL_MEMORY).orElse(navy.maxParcelBytes()))
        .withIndexMemoryBytes(
            rules.value(Keys.INDEX_MEMORY).orElse(navy.indexMemoryBytes() - offHeapBytes / 2));
  }

  private List<PairConfig> pairs() {
    long leftBytes = deviceBytes;
    for (Rule<Long> size : sized.values()) {
      leftBytes -= size.value();
      if (leftBytes < 0) {
        throw doesNotFit("they need more than there is. Raise spillway.flash.size or shrink them");
      }
    }
    List<PairConfig> pairs = new ArrayList<>();
    sized.forEach((name, size) -> pairs.add(pair(name, size.value())));
    // Last, so that a smaller device cuts off only the pair whose size changes anyway.
    if (!sized.containsKey(DEFAULT_PAIR)) {
      if (leftBytes >= PairConfig.MIN_BYTES) {
        pairs.add(pair(DEFAULT_PAIR, leftBytes));
      } else if (isDefaultPairUsed()) {
        throw doesNotFit(
            "they leave less than %s for the pair 'default'. Raise spillway.flash.size, or send the other caches elsewhere with spillway.defaults.flash.pair"
                .formatted(Sizes.format(PairConfig.MIN_BYTES)));
      }
    }
    return pairs;
  }

  private boolean isDefaultPairUsed() {
    List<Rule<String>> choices = rules.all(Keys.FLASH_PAIR);
    return choices.stream().noneMatch(rule -> rule.address().specificity() <= 0)
        || choices.stream().anyMatch(rule -> rule.value().equals(DEFAULT_PAIR));
  }

  private CacheException doesNotFit(String reason) {
    String device =
        rules
            .find(Keys.FLASH_SIZE)
            .map(Rule::toString)
            .orElse("spillway.flash.size=" + Sizes.format(deviceBytes) + " (the default)");
    String shares = sized.values().stream().map(Rule::toString).collect(joining(", "));
    return new CacheException("The pairs " + shares + " do not fit in " + device + ": " + reason);
  }

  private PairConfig pair(String name, long sizeBytes) {
    PairConfig standard = PairConfig.of(name, sizeBytes);
    try {
      return new PairConfig(
          name,
          sizeBytes,
          intValue(Keys.REGION_SIZE, name, standard.regionBytes()),
          intValue(Keys.SMALL_PERCENT, name, standard.smallPercent()),
          intValue(Keys.SMALL_MAX_SIZE, name, standard.smallMaxBytes()),
          intValue(Keys.BUCKET_SIZE, name, standard.bucketBytes()),
          intValue(Keys.BLOOM_SIZE, name, standard.bloomBytes()),
          eviction(name),
          usesSlabs(name));
    } catch (IllegalArgumentException e) {
      String settings =
          rules.in(Key.Scope.PAIR).stream()
              .filter(rule -> rule.address().matches(name))
              .map(Rule::toString)
              .collect(joining(", "));
      throw new CacheException(settings + ": " + e.getMessage(), e);
    }
  }

  private boolean usesSlabs(String pair) {
    boolean slabs = rules.value(Keys.LARGE_ENGINE, pair).orElse("").equals("slab");
    for (Key<?> key : List.of(Keys.REGION_SIZE, Keys.EVICTION, Keys.SECTIONS, Keys.REINSERTION)) {
      Type.require(
          !slabs || rules.find(key, pair).isEmpty(), key.name() + " is for large-engine=block");
    }
    return slabs;
  }

  private Eviction eviction(String pair) {
    String name = rules.value(Keys.EVICTION, pair).orElseGet(Keys.EVICTION::defaultValue);
    Eviction standard =
        Eviction.of(Eviction.Kind.valueOf(name.toUpperCase(Locale.ROOT).replace('-', '_')));
    Reinsertion reinsertion =
        rules
            .value(Keys.REINSERTION, pair)
            .orElse(new Reinsertion(standard.reinsertHits(), standard.reinsertPercent()));
    return new Eviction(
        standard.kind(),
        intValue(Keys.SECTIONS, pair, standard.sections()),
        reinsertion.hits(),
        reinsertion.percent());
  }

  private int intValue(Key<Long> key, String pair, int byDefault) {
    return rules.value(key, pair).map(Math::toIntExact).orElse(byDefault);
  }
}
