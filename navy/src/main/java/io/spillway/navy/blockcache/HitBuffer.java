package io.spillway.navy.blockcache;

import io.spillway.device.ThreadStripe;
import io.spillway.navy.index.Index;
import io.spillway.navy.index.Location;
import java.util.Arrays;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Takes hits to the eviction policy in batches, so that readers do not meet at its lock with every
 * read. A hit is dropped if its stripe is busy or its item has moved: that only blurs the order.
 */
final class HitBuffer {
  private static final int STRIPES = Math.min(64, 2 * Runtime.getRuntime().availableProcessors());
  private static final int BATCH = 32;

  private final Index index;
  private final Regions regions;
  private final EvictionPolicy policy;
  private final Stripe[] stripes = new Stripe[STRIPES];

  HitBuffer(Index index, Regions regions, EvictionPolicy policy) {
    this.index = index;
    this.regions = regions;
    this.policy = policy;
    Arrays.setAll(stripes, i -> new Stripe());
  }

  void add(long hash, long location, int hits) {
    Stripe stripe = stripes[ThreadStripe.of(STRIPES)];
    if (stripe.lock.tryLock()) {
      try {
        stripe.hashes[stripe.size] = hash;
        stripe.locations[stripe.size] = Location.withHits(location, hits);
        if (++stripe.size == BATCH) {
          drain(stripe);
        }
      } finally {
        stripe.lock.unlock();
      }
    }
  }

  /** Brings the policy up to date, before it evicts or is saved. */
  void drain() {
    for (Stripe stripe : stripes) {
      stripe.lock.lock();
      try {
        drain(stripe);
      } finally {
        stripe.lock.unlock();
      }
    }
  }

  private void drain(Stripe stripe) {
    int size = stripe.size;
    stripe.size = 0;
    synchronized (policy) { // which its methods would otherwise take one by one
      for (int i = 0; i < size; i++) {
        long hash = stripe.hashes[i];
        long location = index.find(hash, Location.offset(stripe.locations[i]));
        if (location != Location.NONE) {
          policy.hit(regions.of(location), hash, location, Location.hits(stripe.locations[i]));
        }
      }
    }
  }

  /** The lock comes between the arrays, which keeps it off its neighbours' cache lines. */
  private static final class Stripe {
    final long[] hashes = new long[BATCH];
    final ReentrantLock lock = new ReentrantLock();
    final long[] locations = new long[BATCH];
    int size;
  }
}
