package io.spillway.navy.engine;

import java.nio.ByteBuffer;
import java.nio.LongBuffer;

/**
 * Remembers, roughly, the hashes that were added lately: two Bloom filters off the heap that take
 * turns, with all of a hash's bits in one word. One thread at a time may add, while any ask.
 */
public final class RecentHashes {
  private static final int MAX_WORDS = 1 << 27;

  private final int hashesPerWord;
  private final int bitsPerHash;
  private volatile LongBuffer current = LongBuffer.allocate(1);
  private volatile LongBuffer previous = LongBuffer.allocate(1);
  private long room;

  /** Spends so many bits of each filter on a hash. */
  public RecentHashes(int filterBitsPerHash) {
    hashesPerWord = Long.SIZE / filterBitsPerHash;
    bitsPerHash = Math.min(5, filterBitsPerHash / 2);
  }

  public boolean contains(long hash) {
    long bits = bits(hash);
    return (word(current, hash) & bits) == bits || (word(previous, hash) & bits) == bits;
  }

  /**
   * Adds a hash.
   *
   * @param turnHashes how many a filter should take, should this begin its turn
   */
  public void add(long hash, long turnHashes) {
    if (room == 0) {
      turn((int) Math.min(MAX_WORDS, turnHashes / hashesPerWord + 1));
    }
    room--;
    current.put(Hashes.scale(hash, current.capacity()), word(current, hash) | bits(hash));
  }

  public long memoryBytes() {
    return ((long) current.capacity() + previous.capacity()) * Long.BYTES;
  }

  /** Keeps the older filter's memory if it is about right, or if the JVM has no more. */
  private void turn(int words) {
    LongBuffer next = previous;
    previous = current;
    if (Math.abs(next.capacity() - words) > words / 4) {
      try {
        next = ByteBuffer.allocateDirect(words * Long.BYTES).asLongBuffer();
      } catch (OutOfMemoryError e) {
        next.clear();
      }
    }
    for (int i = 0; i < next.capacity(); i++) {
      next.put(i, 0);
    }
    current = next;
    room = (long) words * hashesPerWord;
  }

  private long bits(long hash) {
    long bits = 0;
    for (int i = 0; i < bitsPerHash; i++) {
      bits |= 1L << (hash >>> (1 + 6 * i));
    }
    return bits;
  }

  private static long word(LongBuffer filter, long hash) {
    return filter.get(Hashes.scale(hash, filter.capacity()));
  }
}
