package io.spillway.navy.blockcache;

import io.spillway.navy.blockcache.Appender.Result;
import io.spillway.navy.engine.Extent;
import io.spillway.navy.engine.Item;
import io.spillway.navy.scheduler.Housekeeper;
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

  /**
   * Appends an item in the lane for its rank. A survivor of a reclaim may take the reserved region,
   * and failing that goes to any lane with room.
   *
   * @see Appender#append
   */
  Result append(Item item, double rank, int hits, boolean isSurvivor, LongPredicate indexer) {
    Result result = appender(policy.lane(rank)).append(item, hits, isSurvivor, indexer);
    if (result == Result.NO_REGION && isSurvivor) {
      for (Appender other : appenders.values()) {
        result = result == Result.NO_REGION ? other.appendIfRoom(item, hits, indexer) : result;
      }
    }
    return result;
  }

  void sealRetired() {
    policy.pollRetiredLanes().forEach(lane -> appender(lane).seal());
  }

  void sealAll() {
    appenders.values().forEach(Appender::seal);
  }

  void flush() {
    appenders.values().forEach(Appender::flush);
  }

  private Appender appender(int lane) {
    Appender known = appenders.get(lane);
    return known != null
        ? known
        : appenders.computeIfAbsent(
            lane, l -> new Appender(l, extent, regions, housekeeper, alignmentBytes));
  }
}
