package io.spillway.navy.bighash;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.spillway.navy.engine.Hashes;
import io.spillway.navy.engine.Item;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.ObjIntConsumer;

/**
 * What memory knows of each bucket: a state word and a Bloom filter, off the heap, in segments that
 * are allocated at their first write. The state is the generation (32 bits), the number of items
 * (16) and their bytes (16), or {@link #EMPTY}. Readers take no lock, and nothing holds the monitor
 * over I/O.
 */
final class BucketTable {

  /** The state of a bucket that holds nothing, whatever the device says. */
  static final long EMPTY = 0;

  private static final VarHandle WORD =
      MethodHandles.byteBufferViewVarHandle(long[].class, LITTLE_ENDIAN);
  private static final int SEGMENT_BUCKETS = 4096;
  private static final int PROBES = 4;

  private final AtomicReferenceArray<ByteBuffer> segments;
  private final int buckets;
  private final int filterWords;
  private final int rowBytes;
  private final LongAdder items = new LongAdder();
  private final LongAdder itemBytes = new LongAdder();
  private final LongAdder memoryBytes = new LongAdder();

  @GuardedBy("this")
  private ObjIntConsumer<long[]> observer = (row, bucket) -> {};

  BucketTable(int buckets, int filterBytes) {
    this.buckets = buckets;
    filterWords = filterBytes / Long.BYTES;
    rowBytes = Long.BYTES + filterBytes;
    segments = new AtomicReferenceArray<>((buckets - 1) / SEGMENT_BUCKETS + 1);
  }

  static int generation(long state) {
    return (int) (state >>> 32);
  }

  long items() {
    return items.sum();
  }

  long itemBytes() {
    return itemBytes.sum();
  }

  long memoryBytes() {
    return memoryBytes.sum();
  }

  long state(int bucket) {
    ByteBuffer segment = segments.get(bucket / SEGMENT_BUCKETS);
    return segment == null ? EMPTY : (long) WORD.getVolatile(segment, row(bucket));
  }

  boolean couldContain(int bucket, long hash) {
    if (state(bucket) == EMPTY) {
      return false;
    }
    ByteBuffer segment = segment(bucket);
    long probes = probes(hash);
    for (int i = 0; i < PROBES; i++) {
      int bit = bit(probes, i);
      if (((long) WORD.getVolatile(segment, filterWord(bucket, bit >>> 6)) & 1L << bit) == 0) {
        return false;
      }
    }
    return true;
  }

  /**
   * Records that the bucket now holds these items, unless it was {@linkplain #forget forgotten}
   * since its state was read.
   */
  boolean publish(int bucket, long expected, int generation, List<Item> contents) {
    long[] row = new long[rowWords()];
    long bytes = 0;
    for (Item item : contents) {
      long probes = probes(item.hash());
      for (int i = 0; i < PROBES; i++) {
        int bit = bit(probes, i);
        row[1 + (bit >>> 6)] |= 1L << bit;
      }
      bytes += item.sizeBytes();
    }
    row[0] =
        contents.isEmpty() ? EMPTY : (long) generation << 32 | (long) contents.size() << 16 | bytes;
    synchronized (this) {
      if (state(bucket) != expected) {
        return false;
      }
      setRow(bucket, row);
      return true;
    }
  }

  /** Empties the bucket, and returns how many items it had. */
  synchronized int forget(int bucket) {
    long old = state(bucket);
    if (old != EMPTY) {
      setRow(bucket, new long[rowWords()]);
    }
    return count(old);
  }

  /**
   * Changes a row, telling the observer first: once a writer can see that its key is gone, it may
   * return. The filter is replaced word by word, and both versions of each word have the bits of
   * the items that stay, so a reader in between misses none of them.
   */
  synchronized void setRow(int bucket, long[] row) {
    ByteBuffer segment = segment(Objects.checkIndex(bucket, buckets));
    observer.accept(row, bucket);
    account(state(bucket), row[0]);
    for (int i = row.length - 1; i >= 0; i--) {
      WORD.setVolatile(segment, row(bucket) + i * Long.BYTES, row[i]);
    }
  }

  synchronized long[] copyRow(int bucket) {
    long[] row = new long[rowWords()];
    for (int i = 0; i < row.length && state(bucket) != EMPTY; i++) {
      row[i] = (long) WORD.getVolatile(segment(bucket), row(bucket) + i * Long.BYTES);
    }
    return row;
  }

  synchronized void observe(ObjIntConsumer<long[]> newObserver) {
    observer = newObserver;
  }

  int buckets() {
    return buckets;
  }

  int rowWords() {
    return 1 + filterWords;
  }

  private void account(long from, long to) {
    items.add(count(to) - count(from));
    itemBytes.add((to & 0xffff) - (from & 0xffff));
  }

  private static int count(long state) {
    return (int) state >>> 16;
  }

  private static long probes(long hash) {
    return Hashes.mix(hash, 0);
  }

  private int bit(long probes, int probe) {
    return Hashes.scale(probes << (16 * probe), filterWords * Long.SIZE);
  }

  private int row(int bucket) {
    return bucket % SEGMENT_BUCKETS * rowBytes;
  }

  private int filterWord(int bucket, int word) {
    return row(bucket) + (word + 1) * Long.BYTES;
  }

  private ByteBuffer segment(int bucket) {
    int i = bucket / SEGMENT_BUCKETS;
    if (segments.get(i) == null) {
      int bytes = Math.min(SEGMENT_BUCKETS, buckets - i * SEGMENT_BUCKETS) * rowBytes;
      var fresh = ByteBuffer.allocateDirect(bytes + Long.BYTES - 1).alignedSlice(Long.BYTES);
      if (segments.compareAndSet(i, null, fresh)) {
        memoryBytes.add(bytes);
      }
    }
    return segments.get(i);
  }
}
