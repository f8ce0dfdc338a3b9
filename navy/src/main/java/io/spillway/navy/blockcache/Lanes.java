package io.spillway.navy.blockcache;

import io.spillway.navy.blockcache.Appender.Result;
import io.spillway.navy.engine.Extent;
import io.spillway.navy.engine.Item;
import io.spillway.navy.scheduler.Housekeeper;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongPredicate;

/** A BlockCache's appenders, one for each lane that its policy has used. */
final class Lanes {
  private final Map<Integer, Appender> appenders = new ConcurrentHashMap<>();
  private final Extent extent;
  private final Regions regions;
  private final EvictionPolicy policy;
  private final Housekeeper housekeeper;
  private final int alignmentBytes;

  Lanes(
      Extent extent,
      Regions regions,
      EvictionPolicy policy,
      Housekeeper housekeeper,
      int alignmentBytes) {
    this.extent = extent;
    this.regions = regions;
    this.policy = policy;
    this.housekeeper = housekeeper;
    this.alignmentBytes = alignmentBytes;
  }

  Appender of(int lane) {
    Appender known = appenders.get(lane);
    return known != null
        ? known
        : appenders.computeIfAbsent(
            lane, l -> new Appender(l, extent, regions, housekeeper, alignmentBytes));
  }

  /**
   * Appends a survivor of a reclaim in the lane for its rank. It may take the reserved region, and
   * failing that goes to any lane with room.
   *
   * @see Appender#append
   */
  Result appendSurvivor(Item item, double rank, int hits, LongPredicate indexer) {
    Result result = of(policy.lane(rank)).append(item, hits, /* mayUseReserve= */ true, indexer);
    for (Appender other : result == Result.NO_REGION ? appenders.values() : List.<Appender>of()) {
      result = result == Result.NO_REGION ? other.appendIfRoom(item, hits, indexer) : result;
    }
    return result;
  }

  void sealRetired() {
    policy.pollRetiredLanes().forEach(lane -> of(lane).seal());
  }

  void sealAll() {
    appenders.values().forEach(Appender::seal);
  }

  void flush() {
    appenders.values().forEach(Appender::flush);
  }
}
