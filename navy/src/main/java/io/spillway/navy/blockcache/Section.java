package io.spillway.navy.blockcache;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A stretch of RIPQ's queue, whose head is one of the places where items can enter. */
final class Section {
  static final int NO_LANE = -1;

  /** From the tail to the head. */
  final List<Block> blocks = new ArrayList<>();

  /** The relative priority of its head, as of the last rebalancing. */
  double head = 1;

  int lane = NO_LANE;
  @Nullable Block activeDevice;
  @Nullable Block activeVirtual;

  /** Moves a block, from wherever it is, to the head. */
  void push(Block block) {
    unlink(block);
    blocks.add(block);
    block.section = this;
    block.priority = head;
  }

  static void unlink(Block block) {
    if (block.section != null) {
      block.section.blocks.remove(block);
      block.section = null;
    }
  }

  long weight() {
    return blocks.stream().mapToLong(Block::weight).sum();
  }

  /** Cuts off the half nearest the tail as a new section, or returns null if it cannot be cut. */
  @Nullable Section splitOffLowerHalf() {
    long half = weight() / 2;
    var lower = new Section();
    long taken = 0;
    for (Block block : blocks) {
      boolean isAtHead = block == activeDevice || block == activeVirtual;
      if (!isAtHead && taken + block.weight() / 2 > half) {
        break;
      } else if (!isAtHead) {
        taken += block.weight();
        lower.blocks.add(block);
      }
    }
    if (taken == 0 || taken >= 2 * half) {
      return null;
    }
    lower.blocks.forEach(block -> block.section = lower);
    blocks.removeIf(block -> block.section == lower);
    return lower;
  }

  /** Takes in the blocks of the section below. No byte moves. */
  void absorb(Section lower) {
    lower.blocks.forEach(block -> block.section = this);
    blocks.addAll(0, lower.blocks);
  }
}
