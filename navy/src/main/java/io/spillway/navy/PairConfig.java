package io.spillway.navy;

import io.spillway.navy.blockcache.Eviction;
import io.spillway.navy.index.Location;
import io.spillway.navy.slab.SlabCache;

/**
 * The geometry of one engine pair.
 *
 * @param name what caches select the pair by
 * @param sizeBytes its share of the device
 * @param regionBytes BlockCache's unit of eviction, or 0 to derive it from the size
 * @param smallPercent BigHash's share of the pair; 0 turns BigHash off
 * @param smallMaxBytes the largest key and value, together, that go to BigHash
 * @param bucketBytes BigHash's unit of reading and writing
 * @param bloomBytes the Bloom filter for each bucket
 * @param eviction BlockCache's policy
 * @param slabs whether the large engine is a SlabCache instead
 */
public record PairConfig(
    String name,
    long sizeBytes,
    int regionBytes,
    int smallPercent,
    int smallMaxBytes,
    int bucketBytes,
    int bloomBytes,
    Eviction eviction,
    boolean slabs) {

  public static final long MIN_BYTES = 1 << 20;

  /** Every engine, region and bucket starts at a multiple of this, so that direct I/O works. */
  static final int BLOCK_BYTES = 4096;

  private static final long MAX_BYTES = Location.MAX_SPACE_BYTES / 2;
  private static final int MAX_REGIONS = 1 << 18;
  private static final int MIN_REGIONS = 4;
  private static final int MAX_REGION_BYTES = 256 << 20;
  private static final int MAX_BUCKET_BYTES = 64 << 10;
  private static final int BUCKET_OVERHEAD_BYTES = 64;

  public PairConfig {
    require(
        sizeBytes >= MIN_BYTES && sizeBytes <= MAX_BYTES, name, "size must be from 1MB to 16TB");
    require(
        regionBytes <= 0 || sizeBytes / regionBytes <= MAX_REGIONS,
        name,
        "region-size must leave at most " + MAX_REGIONS + " regions");
    require(smallPercent >= 0 && smallPercent < 100, name, "small-percent must be from 0 to 99");
    require(
        regionBytes >= 0 && regionBytes <= MAX_REGION_BYTES && regionBytes % BLOCK_BYTES == 0,
        name,
        "region-size must be a multiple of 4KB, up to 256MB");
    require(
        bucketBytes > 0 && bucketBytes <= MAX_BUCKET_BYTES && bucketBytes % BLOCK_BYTES == 0,
        name,
        "bucket-size must be a multiple of 4KB, up to 64KB");
    require(
        smallMaxBytes > 0 && smallMaxBytes <= bucketBytes - BUCKET_OVERHEAD_BYTES,
        name,
        "small-max-size must be positive and at least 64B below bucket-size");
    require(
        bloomBytes > 0 && bloomBytes <= 1024 && bloomBytes % Long.BYTES == 0,
        name,
        "bloom-size must be a multiple of 8B, up to 1KB");
    long smallBytes = smallBytes(sizeBytes, smallPercent, bucketBytes);
    require(smallPercent == 0 || smallBytes > 0, name, "small-percent leaves no room for a bucket");
    require(
        sizeBytes - smallBytes >= (long) MIN_REGIONS * Math.max(regionBytes, BLOCK_BYTES),
        name,
        "size must leave room for " + MIN_REGIONS + " regions beside small-percent");
  }

  /** A pair of this size, on default settings. */
  public static PairConfig of(String name, long sizeBytes) {
    return new PairConfig(name, sizeBytes, 0, 0, 1024, 4096, 16, Eviction.DEFAULT, false);
  }

  public PairConfig withRegionBytes(int bytes) {
    return new PairConfig(
        name,
        sizeBytes,
        bytes,
        smallPercent,
        smallMaxBytes,
        bucketBytes,
        bloomBytes,
        eviction,
        slabs);
  }

  public PairConfig withSmallPercent(int percent) {
    return new PairConfig(
        name,
        sizeBytes,
        regionBytes,
        percent,
        smallMaxBytes,
        bucketBytes,
        bloomBytes,
        eviction,
        slabs);
  }

  public PairConfig withEviction(Eviction policy) {
    return new PairConfig(
        name,
        sizeBytes,
        regionBytes,
        smallPercent,
        smallMaxBytes,
        bucketBytes,
        bloomBytes,
        policy,
        slabs);
  }

  public PairConfig withSlabs() {
    return new PairConfig(
        name,
        sizeBytes,
        regionBytes,
        smallPercent,
        smallMaxBytes,
        bucketBytes,
        bloomBytes,
        eviction,
        true);
  }

  int largestEntryBytes() {
    return slabs ? SlabCache.slabBytes(largeBytes()) : effectiveRegionBytes();
  }

  long smallBytes() {
    return smallBytes(sizeBytes, smallPercent, bucketBytes);
  }

  long usedBytes() {
    return largeBytes() + smallBytes();
  }

  /** All that decides where items lie, in words that are stored and shown. */
  String geometry() {
    String large =
        largeBytes() + " bytes in " + (slabs ? "slabs" : "regions") + " of " + largestEntryBytes();
    return smallPercent == 0
        ? large
        : large
            + " and "
            + smallBytes()
            + " in buckets of "
            + bucketBytes
            + " with filters of "
            + bloomBytes;
  }

  long largeBytes() {
    return (sizeBytes - smallBytes()) / BLOCK_BYTES * BLOCK_BYTES;
  }

  /**
   * A 63rd of the space keeps the few regions that are open or clean under 5% of it, and lets 1 GB
   * hold a 16 MB value with its key. Very small pairs get fewer regions, and large ones more.
   */
  int effectiveRegionBytes() {
    if (regionBytes > 0) {
      return regionBytes;
    }
    long floor = Math.min(128 << 10, largeBytes() / 16);
    long bytes = Math.min(64 << 20, Math.max(floor, largeBytes() / 63));
    return (int) Math.max(BLOCK_BYTES, bytes / BLOCK_BYTES * BLOCK_BYTES);
  }

  private static long smallBytes(long sizeBytes, int percent, int bucketBytes) {
    return sizeBytes / 100 * percent / bucketBytes * bucketBytes;
  }

  private static void require(boolean condition, String name, String rule) {
    if (!condition) {
      throw new IllegalArgumentException("Engine pair '" + name + "': " + rule);
    }
  }
}
