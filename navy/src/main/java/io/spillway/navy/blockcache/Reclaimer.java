package io.spillway.navy.blockcache;

import io.spillway.navy.engine.EngineContext;
import io.spillway.navy.engine.Extent;
import io.spillway.navy.engine.Item;
import io.spillway.navy.engine.Loss;
import io.spillway.navy.engine.Namespace;
import io.spillway.navy.engine.Namespaces;
import io.spillway.navy.index.Index;
import io.spillway.navy.index.Location;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Turns sealed regions into clean ones, one at a time. It works ahead in the background; a writer
 * that finds the pool empty all the same does the next reclaim itself.
 *
 * <p>Garbage goes before anything live. A region that is mostly dead is compacted: its live entries
 * are written again, and nothing is evicted.
 */
final class Reclaimer {

  /** A region with no more than this share of its space live is always worth compacting. */
  private static final double SPARSE = 0.25;

  /** While no more than this share of all used bytes is live, nothing needs evicting. */
  private static final double ROOMY = 0.65;

  private static final int BACKGROUND_ROUNDS = 4;

  /** How hard a reclaim tries to free something. */
  enum Urgency {
    /** It compacts if it can, and keeps what an owner asks it to. */
    NORMAL,
    /** It evicts a whole region. */
    FORCED
  }

  private final Extent extent;
  private final Index index;
  private final Regions regions;
  private final Entries entries;
  private final EngineContext context;
  private final Namespaces namespaces;
  private final Lanes lanes;
  private final EvictionPolicy policy;
  private final HitBuffer hitBuffer;
  private final AtomicBoolean refillScheduled = new AtomicBoolean();

  Reclaimer(
      Extent extent,
      Index index,
      Regions regions,
      Entries entries,
      Lanes lanes,
      EvictionPolicy policy,
      HitBuffer hitBuffer,
      EngineContext context) {
    this.extent = extent;
    this.index = index;
    this.regions = regions;
    this.entries = entries;
    this.context = context;
    namespaces = context.namespaces();
    this.lanes = lanes;
    this.policy = policy;
    this.hitBuffer = hitBuffer;
  }

  void refillSoon() {
    if (!regions.hasRoomForInserts()
        && !refillScheduled.get()
        && refillScheduled.compareAndSet(false, true)) {
      context.scheduler().schedule(this::refill, 0);
    }
  }

  /** Reclaims a region, unless inserts have one by now. */
  synchronized void makeRoom(Urgency urgency) {
    if (!regions.hasRoomForInserts()) {
      reclaim(urgency);
    }
  }

  synchronized void reclaim(Urgency urgency) {
    hitBuffer.drain();
    lanes.sealRetired();
    if (policy.victim() == null) {
      lanes.sealAll();
    }
    Region victim = policy.victim();
    if (victim == null) {
      return;
    }
    boolean forced = urgency == Urgency.FORCED;
    Region wasteful = forced ? null : worthCompacting();
    empty(wasteful == null ? victim : wasteful, /* compact= */ wasteful != null, forced);
  }

  private @Nullable Region worthCompacting() {
    long now = context.clock().millis();
    Region best =
        regions.least(r -> r.liveShare(now) * r.usedBytes / regions.regionBytes(), SPARSE);
    if (best != null || regions.liveBytes() > ROOMY * regions.usedBytes()) {
      return best;
    }
    best = regions.least(r -> r.liveShare(now), ROOMY);
    return best != null ? best : regions.anyWithGarbage();
  }

  private void refill() {
    try {
      for (int round = 0; round < BACKGROUND_ROUNDS && !regions.hasRoomForInserts(); round++) {
        makeRoom(Urgency.NORMAL);
      }
    } finally {
      refillScheduled.set(false);
    }
  }

  private void empty(Region region, boolean compact, boolean forced) {
    regions.startReclaim(region);
    long now = context.clock().millis();
    boolean emptied = false;
    try (var walker = new RegionWalker(extent, index, entries, region)) {
      walker.evacuate((item, location) -> settle(item, location, now, compact, forced));
      emptied = true;
      if (regions.isJournalled()) {
        lanes.flush(); // the survivors were safe from a crash before they moved
      }
    } finally {
      if (emptied) {
        regions.recycle(region);
      } else {
        regions.seal(region);
      }
    }
  }

  private void settle(Item item, long location, long now, boolean compact, boolean forced) {
    Namespace owner = namespaces.of(item);
    Loss cause = item.isExpired(now) ? Loss.EXPIRED : Loss.EVICTED;
    Region region = regions.of(location);
    int hits = Location.hits(location);
    double rank;
    if (forced || owner == null || cause == Loss.EXPIRED) {
      rank = EvictionPolicy.EVICT;
    } else if (compact) {
      rank = policy.rankCompacted(region, location);
    } else {
      rank = policy.rankEvicted(region, item.hash(), location);
      hits = policy.hitsAfterReinsertion(location);
    }
    BooleanSupplier removal = () -> entries.unindex(item.hash(), location, owner);
    if (rank < 0 && namespaces.release(item, cause, forced, removal)) {
      return;
    }
    // A remove that gets in first makes the swap fail, and so wins.
    LongPredicate swap = to -> entries.replace(item.hash(), location, to, null);
    if (lanes.appendSurvivor(item, rank < 0 ? policy.rankKept(location) : rank, hits, swap)
        == Appender.Result.NO_REGION) {
      namespaces.release(item, cause, /* forced= */ true, removal);
    }
  }
}
