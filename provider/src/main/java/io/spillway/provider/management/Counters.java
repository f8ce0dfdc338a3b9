package io.spillway.provider.management;

import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongSupplier;
import javax.cache.management.CacheStatisticsMXBean;

/**
 * JCache's statistics for one cache. An operation takes a stamp from {@link #start} and hands it to
 * what it records; while statistics are off, neither reads the clock or counts.
 */
public final class Counters implements CacheStatisticsMXBean {
  /** The stamp of an operation that is not to be counted. */
  public static final long UNCOUNTED = Long.MIN_VALUE;

  private final LongAdder hits = new LongAdder();
  private final LongAdder misses = new LongAdder();
  private final LongAdder puts = new LongAdder();
  private final LongAdder removals = new LongAdder();
  private final LongAdder getNanos = new LongAdder();
  private final LongAdder putNanos = new LongAdder();
  private final LongAdder removeNanos = new LongAdder();
  private final LongSupplier evictions;
  private volatile long evictionsWhenCleared;
  private volatile boolean enabled;

  /** Creates counters, off, beside the store's running count of evictions. */
  public Counters(LongSupplier evictions) {
    this.evictions = evictions;
  }

  /** Starts or stops counting. What was counted stays. */
  public void setEnabled(boolean enabled) {
    this.enabled = enabled;
  }

  /** Returns whether operations are being counted. */
  public boolean isEnabled() {
    return enabled;
  }

  /** Returns the stamp of an operation that begins now. */
  public long start() {
    return enabled ? System.nanoTime() : UNCOUNTED;
  }

  /** Counts one lookup. */
  public void recordGet(long start, boolean hit) {
    if (start != UNCOUNTED) {
      recordGets(start, hit ? 1 : 0, hit ? 0 : 1);
    }
  }

  /** Counts the lookups of one operation. */
  public void recordGets(long start, int hitCount, int missCount) {
    if (start != UNCOUNTED) {
      hits.add(hitCount);
      misses.add(missCount);
      getNanos.add(System.nanoTime() - start);
    }
  }

  /** Counts one value written. */
  public void recordPut(long start) {
    if (start != UNCOUNTED) {
      puts.increment();
      putNanos.add(System.nanoTime() - start);
    }
  }

  /** Counts the entries that one operation removed. */
  public void recordRemovals(long start, long count) {
    if (start != UNCOUNTED) {
      removals.add(count);
      removeNanos.add(System.nanoTime() - start);
    }
  }

  @Override
  public void clear() {
    List.of(hits, misses, puts, removals, getNanos, putNanos, removeNanos)
        .forEach(LongAdder::reset);
    evictionsWhenCleared = evictions.getAsLong();
  }

  @Override
  public long getCacheHits() {
    return hits.sum();
  }

  @Override
  public float getCacheHitPercentage() {
    return ratio(100f * getCacheHits(), getCacheGets());
  }

  @Override
  public long getCacheMisses() {
    return misses.sum();
  }

  @Override
  public float getCacheMissPercentage() {
    return ratio(100f * getCacheMisses(), getCacheGets());
  }

  @Override
  public long getCacheGets() {
    return getCacheHits() + getCacheMisses();
  }

  @Override
  public long getCachePuts() {
    return puts.sum();
  }

  @Override
  public long getCacheRemovals() {
    return removals.sum();
  }

  @Override
  public long getCacheEvictions() {
    return evictions.getAsLong() - evictionsWhenCleared;
  }

  @Override
  public float getAverageGetTime() {
    return averageMicros(getNanos, getCacheGets());
  }

  @Override
  public float getAveragePutTime() {
    return averageMicros(putNanos, getCachePuts());
  }

  @Override
  public float getAverageRemoveTime() {
    return averageMicros(removeNanos, getCacheRemovals());
  }

  private static float averageMicros(LongAdder nanos, long count) {
    return ratio((float) nanos.sum() / 1000, count);
  }

  private static float ratio(float total, long count) {
    return count == 0 ? 0 : total / (float) count;
  }
}
