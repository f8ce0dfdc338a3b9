package io.spillway.provider.settings;

import static io.spillway.provider.settings.Key.Scope.CACHE;
import static io.spillway.provider.settings.Key.Scope.MANAGER;
import static io.spillway.provider.settings.Key.Scope.PAIR;
import static io.spillway.provider.settings.Sizes.KB;
import static io.spillway.provider.settings.Sizes.MB;
import static io.spillway.provider.settings.Type.FLAG;
import static io.spillway.provider.settings.Type.LIFETIME;
import static io.spillway.provider.settings.Type.blocks;
import static io.spillway.provider.settings.Type.count;
import static io.spillway.provider.settings.Type.oneOf;
import static io.spillway.provider.settings.Type.size;
import static io.spillway.provider.settings.Type.sizeOrZero;

import io.spillway.navy.PairConfig;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** Everything that can be set. A test holds the manual's tables to this one. */
final class Keys {
  static final String DEFAULT_PAIR = "default";
  static final String NO_PAIR = "none";

  private static final List<Key<?>> ALL = new ArrayList<>();

  static final Key<Path> DIRECTORY =
      key(MANAGER, "directory", Type.PATH, "the temp directory", "where the flash files live");
  static final Key<Long> FLASH_SIZE =
      key(
          MANAGER,
          "flash.size",
          sizeOrZero(PairConfig.MIN_BYTES),
          "1GB",
          "the whole device; 0 turns flash off");
  static final Key<List<Path>> PATHS =
      key(
          MANAGER,
          "flash.paths",
          Type.PATHS,
          "",
          "files, directories or raw drives to stripe over");
  static final Key<Long> STRIPE_SIZE =
      key(
          MANAGER,
          "flash.stripe-size",
          blocks(4 * KB, 1024 * MB),
          "1MB",
          "how much goes to one path before the next");
  static final Key<Boolean> FORMAT =
      key(
          MANAGER,
          "flash.format",
          FLAG,
          "false",
          "take over paths that hold other data, and destroy it");
  static final Key<Long> MAX_WRITE_SIZE =
      key(
          MANAGER,
          "flash.max-write-size",
          blocks(0, 1024 * MB),
          "0",
          "cut writes into chunks of this size");
  static final Key<Path> ENCRYPTION_KEY_FILE =
      key(
          MANAGER,
          "flash.encryption-key-file",
          Type.PATH,
          "",
          "encrypt flash under the secret in this file");
  static final Key<String> ENCRYPTION =
      key(MANAGER, "flash.encryption", Type.ENCRYPTION, "none", "encrypt flash without a key file");
  static final Key<Boolean> DIRECT_IO =
      key(MANAGER, "flash.direct-io", FLAG, "false", "bypass the page cache");
  static final Key<String> IO =
      key(
          MANAGER,
          "flash.io",
          oneOf("sync", "io-uring", "libaio"),
          "sync",
          "how asynchronous reads reach the drive");
  static final Key<Boolean> FDP =
      key(MANAGER, "flash.fdp", FLAG, "false", "use an NVMe drive's Flexible Data Placement");
  static final Key<String> ON_OVERLOAD =
      key(
          MANAGER,
          "flash.on-overload",
          oneOf("wait", "drop"),
          "wait",
          "what a put does when the queue to flash is full");
  static final Key<Double> ADMIT_PROBABILITY =
      key(
          MANAGER,
          "flash.admit-probability",
          Type.PROBABILITY,
          "1",
          "the share of spills that is written, at random");
  static final Key<Long> DAILY_WRITE_LIMIT =
      key(
          MANAGER,
          "flash.daily-write-limit",
          Type.sizeOrNone(MB),
          "none",
          "the most to write to flash in a day");
  static final Key<Long> INDEX_MEMORY =
      key(
          MANAGER,
          "flash.index-memory",
          size(64 * KB),
          "half the direct memory that is left",
          "the most memory that the flash index takes");
  static final Key<Long> READER_THREADS =
      key(
          MANAGER,
          "flash.reader-threads",
          count(1, 1024),
          "from the machine",
          "threads for asynchronous reads");
  static final Key<Long> WRITER_THREADS =
      key(
          MANAGER,
          "flash.writer-threads",
          count(1, 1024),
          "from the machine",
          "threads that serialize and write");
  static final Key<Long> MAX_CONCURRENT_INSERTS =
      key(
          MANAGER,
          "flash.max-concurrent-inserts",
          count(1, 1_000_000),
          "4096",
          "the most entries queued for flash");
  static final Key<Long> MAX_PARCEL_MEMORY =
      key(MANAGER, "flash.max-parcel-memory", size(KB), "8MB", "the most bytes queued for flash");
  static final Key<Long> OFF_HEAP_SIZE =
      key(
          MANAGER,
          "offheap.size",
          sizeOrZero(PairConfig.MIN_BYTES),
          "0",
          "the tier between the heap and flash");
  static final Key<List<String>> CREATE =
      key(MANAGER, "create", Type.NAMES, "", "caches to create when the manager opens");

  static final Key<Long> PAIR_SIZE =
      key(
          PAIR,
          "size",
          size(PairConfig.MIN_BYTES),
          "the default pair gets what is left",
          "the pair's share of the device");
  static final Key<Long> SMALL_PERCENT =
      key(PAIR, "small-percent", count(0, 99), "0", "BigHash's share of the pair");
  static final Key<Long> SMALL_MAX_SIZE =
      key(
          PAIR,
          "small-max-size",
          size(1, 64 * KB),
          "1KB",
          "the largest entry that goes to BigHash");
  static final Key<Long> BUCKET_SIZE =
      key(PAIR, "bucket-size", size(4 * KB, 64 * KB), "4KB", "a BigHash bucket");
  static final Key<Long> BLOOM_SIZE =
      key(PAIR, "bloom-size", size(8, KB), "16B", "the Bloom filter of each bucket");
  static final Key<Long> REGION_SIZE =
      key(
          PAIR,
          "region-size",
          size(4 * KB, 256 * MB),
          "from the pair's size",
          "BlockCache's unit of eviction");
  static final Key<String> LARGE_ENGINE =
      key(
          PAIR,
          "large-engine",
          oneOf("block", "slab"),
          "block",
          "the engine for what does not go to BigHash");
  static final Key<String> EVICTION =
      key(
          PAIR,
          "eviction",
          oneOf("fifo", "lru", "segmented-fifo", "slru", "gdsf"),
          "gdsf",
          "BlockCache's eviction policy");
  static final Key<Long> SECTIONS =
      key(PAIR, "sections", count(2, 32), "8", "the insertion points of slru and gdsf");
  static final Key<Reinsertion> REINSERTION =
      key(
          PAIR,
          "reinsertion",
          Reinsertion.TYPE,
          "none, or 1 hit for segmented-fifo",
          "which evicted entries are written again by fifo, lru and segmented-fifo");

  static final Key<Long> HEAP_ENTRIES =
      key(
          CACHE,
          "heap.entries",
          count(1, Integer.MAX_VALUE),
          "10000",
          "the heap tier's bound in entries");
  static final Key<Long> HEAP_SIZE =
      key(CACHE, "heap.size", size(KB), "", "the heap tier's bound in bytes");
  static final Key<Boolean> OFF_HEAP =
      key(CACHE, "offheap.enabled", FLAG, "true", "use the off-heap tier, if there is one");
  static final Key<String> FLASH_PAIR =
      key(CACHE, "flash.pair", Type.PAIR_NAME, DEFAULT_PAIR, "the cache's engine pair, or none");
  static final Key<Long> OWN_FLASH_SIZE =
      key(
          CACHE,
          "flash.size",
          sizeOrZero(PairConfig.MIN_BYTES),
          "",
          "a pair of this size for the cache alone");
  static final Key<String> ADMISSION =
      key(CACHE, "flash.admission", Type.ADMISSION, "all", "which entries are written to flash");
  static final Key<Optional<Duration>> TTL =
      key(CACHE, "ttl", LIFETIME, "none", "time to live after a write");
  static final Key<Optional<Duration>> TTI =
      key(CACHE, "tti", LIFETIME, "none", "time to live after a read or a write");
  static final Key<Boolean> PINNED =
      key(CACHE, "pinned", FLAG, "false", "stay on the heap, never evicted and never expired");
  static final Key<Boolean> STORE_BY_VALUE =
      key(CACHE, "store-by-value", FLAG, "as JCache says", "copy keys and values in and out");
  static final Key<Boolean> STATISTICS =
      key(CACHE, "statistics", FLAG, "as JCache says", "count hits, misses and times");
  static final Key<Boolean> MANAGEMENT =
      key(CACHE, "management", FLAG, "as JCache says", "register the configuration MXBean");
  static final Key<String> SERIALIZER =
      key(CACHE, "serializer", Type.SERIALIZER, "java", "how values become bytes");
  static final Key<Boolean> PERSISTENT =
      key(CACHE, "persistent", FLAG, "false", "keep the entries across restarts and crashes");
  static final Key<String> VERSION =
      key(CACHE, "version", Type.TEXT, "", "change it, and the persisted entries are dropped");

  private Keys() {}

  static List<Key<?>> all() {
    return Collections.unmodifiableList(ALL);
  }

  private static <T> Key<T> key(
      Key.Scope scope, String name, Type<T> type, String byDefault, String meaning) {
    var key = new Key<>(scope, name, type, byDefault, meaning);
    ALL.add(key);
    return key;
  }
}
