package io.spillway.navy.blockcache;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * RIPQ's queue, as sections from the tail to the head. A section with more than twice its share of
 * the weight splits, and two neighbours with less than one share between them merge, so there are
 * always about as many as were asked for. Not thread-safe.
 */
final class Sections {
  private final List<Section> all = new ArrayList<>(List.of(new Section()));
  private final BitSet lanesInUse = new BitSet();
  private final List<Integer> retiredLanes = new ArrayList<>();
  private final int targetCount;
  private final long capacityWeight;

  Sections(int targetCount, long capacityWeight) {
    this.targetCount = targetCount;
    this.capacityWeight = capacityWeight;
  }

  List<Section> all() {
    return all;
  }

  Section top() {
    return all.get(all.size() - 1);
  }

  /** The section whose head is nearest to a relative priority. */
  Section nearest(double priority) {
    int i = 0;
    while (i + 1 < all.size() && priority > (all.get(i).head + all.get(i + 1).head) / 2) {
      i++;
    }
    return all.get(i);
  }

  int laneOf(Section section) {
    if (section.lane == Section.NO_LANE) {
      section.lane = lanesInUse.nextClearBit(0);
      lanesInUse.set(section.lane);
    }
    return section.lane;
  }

  @Nullable Section withLane(int lane) {
    return all.stream().filter(section -> section.lane == lane).findFirst().orElse(null);
  }

  /** Notes a lane that has no section, but may have an open region. */
  void retire(int lane) {
    lanesInUse.set(lane);
    retiredLanes.add(lane);
  }

  List<Integer> pollRetiredLanes() {
    List<Integer> lanes = List.copyOf(retiredLanes);
    retiredLanes.clear();
    lanes.forEach(lanesInUse::clear);
    return lanes;
  }

  /** Splits and merges, works out every priority anew, and returns the queue's weight. */
  long rebalance() {
    long total = all.stream().mapToLong(Section::weight).sum();
    long share = Math.max(total, capacityWeight / 2) / targetCount;
    for (int i = 0; i < all.size(); ) {
      Section lower = all.get(i).weight() > 2 * share ? all.get(i).splitOffLowerHalf() : null;
      if (lower == null) {
        i++;
      } else {
        all.add(i, lower);
      }
    }
    for (int i = all.size() - 2; i >= 0; i--) {
      if (all.get(i).weight() + all.get(i + 1).weight() < share || all.get(i).blocks.isEmpty()) {
        merge(all.remove(i), all.get(i));
      }
    }
    double below = 0;
    double scale = Math.max(1, total);
    for (Section section : all) {
      for (Block block : section.blocks) {
        block.priority = (below + block.weight() / 2.0) / scale;
        below += block.weight();
      }
      section.head = section == top() ? 1 : below / scale;
    }
    return total;
  }

  private void merge(Section lower, Section upper) {
    upper.absorb(lower);
    if (lower.activeVirtual != null) {
      lower.activeVirtual.active = false;
    }
    if (lower.lane != Section.NO_LANE) {
      retire(lower.lane);
    }
  }
}
