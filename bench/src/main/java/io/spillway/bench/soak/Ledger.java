package io.spillway.bench.soak;

import io.spillway.bench.workload.Data;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReferenceArray;

/**
 * What a read of one cache may return.
 *
 * <p>Each key has one writer, whose versions rise, and any number of readers. A change is recorded
 * after it has returned, and a reader takes its {@link Floor} before it reads. So the floor holds
 * only what the read must see, and no lock hides a race from the cache.
 */
final class Ledger {
  static final int KEYS = 50_000;

  /** The cache's clock may tick more coarsely than ours. */
  private static final long CLOCK_SLACK_MILLIS = 100;

  /** The oldest version that a read may return, and when that very version is dead. */
  record Floor(long version, long deadlineMillis) {}

  private final int writers;
  private final AtomicReferenceArray<Floor> floors = new AtomicReferenceArray<>(KEYS);

  /** By writer: the version of its next change. All below it have returned. */
  private final AtomicLongArray next;

  /** By writer: all versions below this one had returned before a clear began. */
  private final AtomicLongArray cleared;

  Ledger(int writers) {
    this.writers = writers;
    this.next = new AtomicLongArray(writers);
    this.cleared = new AtomicLongArray(writers);
    for (int key = 0; key < KEYS; key++) {
      floors.set(key, new Floor(0, Long.MAX_VALUE)); // one each, or the ledger itself would grow
    }
  }

  /** Returns a key near this one that the writer owns. */
  int ownedBy(int writer, int key) {
    int owned = key - key % writers + writer;
    return owned < KEYS ? owned : writer;
  }

  /** Returns the value for the key's next put. */
  byte[] nextValue(int key) {
    long stamp = Long.reverse(next.get(key % writers) * KEYS + key);
    return Data.value(stamp, lengthBytes(stamp));
  }

  void recordPut(int key, long deadlineMillis) {
    floors.set(key, new Floor(next.getAndIncrement(key % writers), deadlineMillis));
  }

  void recordRemove(int key) {
    floors.set(key, new Floor(next.get(key % writers), Long.MAX_VALUE));
  }

  /** Runs a clear, and records the death of what was put before it. */
  void clear(Runnable clear) {
    long[] before = new long[writers];
    for (int writer = 0; writer < writers; writer++) {
      before[writer] = next.get(writer);
    }
    clear.run();
    for (int writer = 0; writer < writers; writer++) {
      cleared.accumulateAndGet(writer, before[writer], Math::max);
    }
  }

  /** Returns the oldest version that a read which starts now may return. */
  long oldestAllowed(int key, long nowMillis) {
    Floor floor = floors.get(key);
    boolean expired = nowMillis - CLOCK_SLACK_MILLIS > floor.deadlineMillis();
    return Math.max(floor.version() + (expired ? 1 : 0), cleared.get(key % writers));
  }

  /** Throws {@link IllegalStateException} if the value is damaged, another key's, or too old. */
  void check(int key, long oldestAllowed, byte[] value) {
    long stamp = ByteBuffer.wrap(value).order(ByteOrder.LITTLE_ENDIAN).getLong();
    long serial = Long.reverse(stamp);
    if (serial % KEYS != key) {
      throw new IllegalStateException("Key " + key + " had the value of key " + serial % KEYS);
    }
    Data.isHit(stamp, lengthBytes(stamp), value);
    if (serial / KEYS < oldestAllowed) {
      throw new IllegalStateException(
          "Stale read of key %s: version %s (%s B), but all below %s were dead. Now %s, at %s"
              .formatted(
                  key,
                  serial / KEYS,
                  value.length,
                  oldestAllowed,
                  floors.get(key),
                  System.currentTimeMillis()));
    }
  }

  /** Each version has a size of its own, so a key moves between BigHash and BlockCache. */
  private static int lengthBytes(long stamp) {
    var random = new SplittableRandom(stamp);
    int draw = random.nextInt(1_000);
    if (draw < 600) {
      return random.nextInt(16, 600);
    } else if (draw < 970) {
      return random.nextInt(600, 6_000);
    }
    return draw < 999 ? random.nextInt(6_000, 32_000) : random.nextInt(32_000, 300_000);
  }
}
