package quickstart;

import java.util.Arrays;
import java.util.SplittableRandom;
import javax.cache.Cache;

/** Fills a cache with values that follow from their keys, so that every read can be checked. */
record Workload(Cache<Long, byte[]> cache, int entries, int valueBytes) {
  long totalBytes() {
    return (long) entries * valueBytes;
  }

  void write(long key) {
    cache.put(key, valueOf(key));
  }

  /** Returns whether the entry was there. A cache may miss, but never return other bytes. */
  boolean check(long key) {
    byte[] value = cache.get(key);
    if (value != null && !Arrays.equals(value, valueOf(key))) {
      throw new IllegalStateException("Wrong bytes for key " + key + " in " + cache.getName());
    }
    return value != null;
  }

  private byte[] valueOf(long key) {
    byte[] value = new byte[valueBytes];
    new SplittableRandom(key).nextBytes(value);
    return value;
  }
}
