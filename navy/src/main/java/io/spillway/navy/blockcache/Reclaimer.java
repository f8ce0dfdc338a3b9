package io.spillway.navy.blockcache;

import io.spillway.navy.engine.EngineContext;
import io.spillway.navy.engine.Extent;
import io.spillway.navy.engine.Item;
import io.spillway.navy.engine.Loss;
import io.spillway.navy.engine.Namespace;
import io.spillway.navy.engine.Namespaces;
import io.spillway.navy.index.Index;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;

/**
 * Turns sealed regions into clean ones, one at a time. It works ahead in the background; a writer
 * that finds the pool empty all the same does the next reclaim itself.
 *
 * <p>Garbage goes before anything live. A region that is mostly dead is compacted: its live entries
 * are written again, and nothing is evicted.
 */
final class Reclaimer {

  /** A region with no more than this share live is always worth compacting. */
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
  private final Appender survivors;
  private final AtomicBoolean refillScheduled = new AtomicBoolean();

  Reclaimer(Extent extent, Index index, Regions regions, Entries entries, EngineContext context) {
    this.extent = extent;
    this.index = index;
    this.regions = regions;
    this.entries = entries;
    this.context = context;
    namespaces = context.namespaces();
    survivors = new Appender(extent, regions, context.scheduler(), index.alignmentBytes());
  }

  void refillSoon() {
    if (!regions.hasRoomForInserts() && refillScheduled.compareAndSet(false, true)) {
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
    Region victim = regions.victim();
    Region sparsest = regions.sparsest();
    if (victim == null || sparsest == null) {
      return;
    }
    boolean forced = urgency == Urgency.FORCED;
    boolean roomy = !forced && regions.liveBytes() <= ROOMY * regions.usedBytes();
    if (!forced && sparsest.liveShare() <= (roomy ? ROOMY : SPARSE)) {
      empty(sparsest, /* compact= */ true, /* forced= */ false);
    } else {
      // A closed namespace's entries look live until they are read, and only a region that is
      // older than the closing can have any.
      empty(victim, roomy && victim.closingsBefore < namespaces.closings(), forced);
    }
  }

  void flush() {
    survivors.flush();
  }

  private void refill() {
    refillScheduled.set(false);
    for (int round = 0; round < BACKGROUND_ROUNDS && !regions.hasRoomForInserts(); round++) {
      makeRoom(Urgency.NORMAL);
    }
  }

  private void empty(Region region, boolean compact, boolean forced) {
    regions.startReclaim(region);
    long now = context.clock().millis();
    boolean emptied = false;
    try (var walker = new RegionWalker(extent, index, entries, region)) {
      walker.evacuate((item, location) -> settle(item, location, now, compact, forced));
      emptied = true;
      survivors.flush(); // they were safe from a crash before they moved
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
    BooleanSupplier removal = () -> entries.unindex(item.hash(), location, owner);
    boolean survives = compact && owner != null && cause == Loss.EVICTED;
    if ((survives || !namespaces.release(item, cause, forced, removal)) && !move(item, location)) {
      namespaces.release(item, cause, /* forced= */ true, removal);
    }
  }

  /** Writes the item again. A remove that got in first makes the swap fail, and so wins. */
  private boolean move(Item item, long from) {
    Appender.Result result =
        survivors.append(
            item, () -> regions.open(true), to -> index.replace(item.hash(), from, to));
    if (result == Appender.Result.INDEXED) {
      entries.died(from, null);
    }
    return result != Appender.Result.NO_REGION;
  }
}
