package io.spillway.tiers.heap;

import io.spillway.navy.engine.Hashes;

/**
 * Remembers, roughly, the keys of the last so many evictions. A slot is a key's hash code and the
 * count of evictions at the time, so that a ghost fades without anyone removing it.
 */
final class Ghosts {
  private static final int WAYS = 4;
  private static final int MAX_SLOTS = 1 << 28;

  private long[] slots = {};
  private int evictions;
  private int lifetime;

  void add(int hashCode, long cacheEntries) {
    lifetime = (int) Math.min(cacheEntries + 1, MAX_SLOTS / 2);
    if (slots.length < lifetime + lifetime / 4 || slots.length / 16 > lifetime + WAYS) {
      slots = new long[(lifetime + lifetime / 2 + WAYS) / WAYS * WAYS];
    }
    int first = bucket(hashCode);
    int eldest = first;
    for (int i = first + 1; i < first + WAYS; i++) {
      eldest = age(slots[i]) > age(slots[eldest]) ? i : eldest;
    }
    slots[eldest] = (long) hashCode << 32 | Integer.toUnsignedLong(++evictions);
  }

  /** Returns whether the key was remembered, and forgets it. */
  boolean remove(int hashCode) {
    int first = bucket(hashCode);
    for (int i = first; i < Math.min(first + WAYS, slots.length); i++) {
      if ((int) (slots[i] >>> 32) == hashCode && age(slots[i]) < lifetime) {
        slots[i] = 0;
        return true;
      }
    }
    return false;
  }

  private long age(long slot) {
    return slot == 0 ? Long.MAX_VALUE : Integer.toUnsignedLong(evictions - (int) slot);
  }

  private int bucket(int hashCode) {
    return Hashes.scale(hashCode * 0x9E3779B97F4A7C15L, slots.length / WAYS) * WAYS;
  }
}
