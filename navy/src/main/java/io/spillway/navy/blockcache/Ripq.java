package io.spillway.navy.blockcache;

import io.spillway.navy.index.Index;
import io.spillway.navy.index.Location;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * The Restricted Insertion Priority Queue of Tang et al. (FAST 2015): a priority queue of items
 * that is written only in whole regions.
 *
 * <ul>
 *   <li><b>Insert</b> appends to the active device block of the section nearest the priority.
 *   <li><b>Increase</b> writes nothing. It marks the item, in the index, with that section's active
 *       virtual block.
 *   <li><b>Delete-min</b> evicts the device block nearest the tail. Only then are its marked items
 *       written again, to wherever their virtual blocks have drifted.
 * </ul>
 *
 * <p>Reinsertion has a budget, so that wear stays bounded on any load. As the budget runs low, the
 * priority that an item needs to be written again rises.
 *
 * <p>All state is guarded by the monitor, which most small inserts get by without. A mark is set
 * under it too, while an item's weight leaves its block only after the item has left the index; so
 * a block with no weight has no item, and its mark can be given to another.
 */
final class Ripq implements EvictionPolicy {

  /** Bytes that may be written again for each new byte. */
  private static final double REINSERTION_SHARE = 0.22;

  private static final int REPORTING_STEP = 4096;

  private static final long END_OF_SECTION = Long.MIN_VALUE;
  private static final long END_OF_QUEUE = Long.MAX_VALUE;

  private final Index index;
  private final Ranking ranking;
  private final Sections sections;
  private final int regionBytes;
  private final double maxBudget;
  private final @Nullable Block[] deviceBlocks;
  private final Map<Integer, Block> virtualBlocks = new HashMap<>();
  private final BitSet marksInUse = new BitSet();

  /** By kind of location, as far as they have been asked for since the last rebalancing. */
  private final AtomicIntegerArray lanesOfNew = new AtomicIntegerArray(Location.KINDS);

  private double budget;
  private long increasedSinceRebalance;

  Ripq(Index index, int regions, int regionBytes, int targetSections, Ranking ranking) {
    this.index = index;
    this.ranking = ranking;
    this.regionBytes = regionBytes;
    long capacity = (long) regions * regionBytes;
    // Each section can hold a region open, which a small pair cannot afford many of.
    sections = new Sections(Math.max(1, Math.min(targetSections, regions / 7)), capacity);
    deviceBlocks = new Block[regions];
    maxBudget = capacity / 4.0;
    forgetLanesOfNew();
  }

  @Override
  public int laneOfNew(long location) {
    int known = lanesOfNew.get(Location.kind(location));
    return known != Section.NO_LANE ? known : findLaneOfNew(location);
  }

  /** Only an item that covers a multiple of the step reports, for all that lie in such a step. */
  @Override
  public void inserted(long location, int entryBytes) {
    int weight = Location.weight(location);
    long offset = Location.offset(location);
    long covered = ((offset + entryBytes - 1) & -REPORTING_STEP) - ((offset - 1) & -REPORTING_STEP);
    long reported = covered * weight / entryBytes;
    if (reported > 0) {
      synchronized (this) {
        budget = Math.min(maxBudget, budget + REINSERTION_SHARE * (double) reported);
        ranking.inserted(weight, Location.hits(location), (int) reported);
      }
    }
  }

  @Override
  public synchronized double rankEvicted(Region region, long hash, long location) {
    double priority = blockOf(region, location).priority;
    double needed = Math.max(1 - budget / maxBudget, sections.all().get(0).head / 2);
    if (Location.mark(location) == 0 || priority <= needed) {
      ranking.evicted(hash, index.size());
      return EVICT;
    }
    budget -= Location.weight(location);
    return priority;
  }

  @Override
  public synchronized double rankKept(long location) {
    budget = Math.max(-maxBudget, budget - Location.weight(location));
    return 0.5;
  }

  @Override
  public int hitsOfNew(long hash, int hits) {
    return hits + ranking.earlierHits(hash);
  }

  @Override
  public synchronized double rankCompacted(Region region, long location) {
    return blockOf(region, location).priority;
  }

  @Override
  public int hitsAfterReinsertion(long location) {
    return Location.hits(location);
  }

  @Override
  public synchronized int lane(double rank) {
    return sections.laneOf(sections.nearest(rank));
  }

  @Override
  public synchronized long memoryBytes() {
    return ranking.memoryBytes();
  }

  @Override
  public synchronized List<Integer> pollRetiredLanes() {
    return sections.pollRetiredLanes();
  }

  @Override
  public synchronized void hit(Region region, long hash, long location, int newHits) {
    int mark = Location.mark(location);
    Block from = mark == 0 ? deviceBlock(region) : virtualBlocks.get(mark);
    if (from == null) {
      return; // it has moved since it was read
    }
    int weight = Location.weight(location);
    long counted = Location.withHits(location, Location.hits(location) + newHits);
    int hits = Location.hits(counted);
    Section to = sections.nearest(ranking.ofHit(from.priority, weight, hits, newHits));
    boolean rises = to.head > from.priority && !(from.active && from.section == to);
    Block target = rises ? activeVirtual(to) : null;
    if (target == null) {
      index.update(hash, location, counted);
    } else if (index.update(hash, location, Location.withMark(counted, target.mark))) {
      ranking.increased(from.priority, weight, hits);
      target.add(weight);
      subtract(from, weight);
      increasedSinceRebalance += weight;
      if (increasedSinceRebalance > regionBytes) {
        rebalance();
      }
    }
  }

  @Override
  public synchronized void recovered(Region region, long location) {
    deviceBlock(region).add(-Location.weight(location));
    blockOf(region, location).add(Location.weight(location));
  }

  @Override
  public synchronized void removed(Region region, long location) {
    subtract(blockOf(region, location), Location.weight(location));
  }

  @Override
  public synchronized void opened(Region region) {
    Block block = deviceBlock(region);
    Section section = sections.withLane(region.lane);
    block.active = true;
    if (section == null) { // it merged after the lane was chosen
      sections.retire(region.lane);
      sections.top().push(block);
    } else {
      section.push(block);
      section.activeDevice = block;
    }
  }

  @Override
  public synchronized void sealed(Region region) {
    Block block = deviceBlock(region);
    Section section = block.section == null ? sections.top() : block.section;
    block.active = false;
    if (block.section == null || section.activeDevice == block) {
      section.push(block);
    }
    if (section.activeDevice == block) {
      section.activeDevice = null;
    }
    rebalance();
  }

  @Override
  public synchronized @Nullable Region victim() {
    for (Section section : sections.all()) {
      for (Block block : section.blocks) {
        if (block.region != null && !block.active) {
          return block.region;
        }
      }
    }
    return null;
  }

  @Override
  public synchronized void remove(Region region) {
    Section.unlink(deviceBlock(region));
  }

  /** The blocks from the tail, as region ids and negated marks; then the ranking's own state. */
  @Override
  public synchronized long[] save() {
    LongStream.Builder saved = LongStream.builder();
    for (Section section : sections.all()) {
      section.blocks.forEach(
          block -> saved.add(block.region == null ? -block.mark : block.region.id));
      saved.add(section == sections.top() ? END_OF_QUEUE : END_OF_SECTION);
    }
    saved.add((long) budget);
    Arrays.stream(ranking.save()).forEach(saved);
    return saved.build().toArray();
  }

  @Override
  public synchronized void restore(long[] saved, List<Region> regions, Set<Region> unchanged) {
    Map<Long, Block> known = new HashMap<>();
    unchanged.forEach(region -> known.put((long) region.id, deviceBlock(region)));
    virtualBlocks.forEach((mark, block) -> known.put((long) -mark, block));
    virtualBlocks
        .values()
        .forEach(sections.top()::push); // any that were not saved stay at the tail
    int at = 0;
    for (; at < saved.length && saved[at] != END_OF_QUEUE; at++) {
      Block block = known.get(saved[at]);
      if (saved[at] == END_OF_SECTION) {
        sections.all().add(new Section());
      } else if (block != null) {
        sections.top().push(block);
      }
    }
    if (at + 1 < saved.length) {
      budget = (double) saved[at + 1];
      ranking.restore(Arrays.copyOfRange(saved, at + 2, saved.length));
    }
    for (Region region : regions) {
      if (deviceBlock(region).section == null) {
        sections.top().push(deviceBlock(region));
      }
    }
    rebalance();
  }

  /** Also seals the virtual blocks that have grown, so that later increases rank above them. */
  private void rebalance() {
    increasedSinceRebalance = 0;
    for (Section section : sections.all()) {
      Block virtual = section.activeVirtual;
      boolean hasSpareMarks = virtualBlocks.size() < Location.MAX_MARK - 128;
      if (virtual != null && virtual.weight() > regionBytes / 2 && hasSpareMarks) {
        virtual.active = false;
        section.push(virtual);
        section.activeVirtual = null;
      }
    }
    ranking.resized(sections.rebalance());
    forgetLanesOfNew();
    new ArrayList<>(virtualBlocks.values()).forEach(block -> subtract(block, 0));
  }

  private synchronized int findLaneOfNew(long location) {
    int lane = lane(ranking.ofNew(Location.weight(location), Location.hits(location)));
    lanesOfNew.set(Location.kind(location), lane);
    return lane;
  }

  private void forgetLanesOfNew() {
    for (int kind = 0; kind < Location.KINDS; kind++) {
      lanesOfNew.set(kind, Section.NO_LANE);
    }
  }

  private @Nullable Block activeVirtual(Section section) {
    int mark = section.activeVirtual == null ? marksInUse.nextClearBit(1) : 0;
    if (mark > 0 && mark <= Location.MAX_MARK) {
      Block block = virtualBlock(mark);
      block.active = true;
      section.push(block);
      section.activeVirtual = block;
    }
    return section.activeVirtual;
  }

  private void subtract(Block block, int weight) {
    block.add(-weight);
    if (block.region == null && block.weight() == 0 && !block.active) {
      Section.unlink(block);
      virtualBlocks.remove(block.mark);
      marksInUse.clear(block.mark);
    }
  }

  private Block blockOf(Region region, long location) {
    int mark = Location.mark(location);
    return mark == 0 ? deviceBlock(region) : virtualBlock(mark);
  }

  private Block deviceBlock(Region region) {
    Block block = deviceBlocks[region.id];
    if (block == null) {
      block = new Block(region, 0);
      deviceBlocks[region.id] = block;
    }
    return block;
  }

  private Block virtualBlock(int mark) {
    marksInUse.set(mark);
    return virtualBlocks.computeIfAbsent(mark, m -> new Block(null, m));
  }
}
