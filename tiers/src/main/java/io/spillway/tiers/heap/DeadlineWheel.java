package io.spillway.tiers.heap;

import io.spillway.tiers.entry.Entry;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Nodes by the time when they are next worth a look. A far deadline is filed coarsely and early,
 * and filed again, more finely, when that time comes; so there are a few hundred lists at most. A
 * deadline that is extended needs no call here. Not thread-safe.
 */
final class DeadlineWheel {
  private static final long FINEST_MILLIS = 128;

  /** Each list is a ring through a sentinel, so that a node can leave without knowing its list. */
  private final TreeMap<Long, Node> lists = new TreeMap<>();

  /** Files the node, or files it again. */
  void schedule(Node node, long nowMillis) {
    cancel(node);
    long deadline = node.deadline();
    if (deadline == Entry.NEVER) {
      return;
    }
    long grain = deadline <= nowMillis ? 0 : Long.highestOneBit((deadline - nowMillis) / 8);
    long time =
        grain > FINEST_MILLIS
            ? deadline & -grain
            : (Math.max(deadline, nowMillis + 1) + FINEST_MILLIS - 1) & -FINEST_MILLIS;
    Node sentinel = lists.computeIfAbsent(time, DeadlineWheel::sentinel);
    link(sentinel.previousDue, node);
    link(node, sentinel);
  }

  void cancel(Node node) {
    link(node.previousDue, node.nextDue);
    node.previousDue = null;
    node.nextDue = null;
  }

  /** When the earliest list is due. */
  long nextMillis() {
    return lists.isEmpty() ? Entry.NEVER : lists.firstKey();
  }

  /** Takes out a node whose time has come, which need not mean that it has expired. */
  @Nullable Node poll(long nowMillis) {
    for (Map.Entry<Long, Node> list = lists.firstEntry();
        list != null && list.getKey() <= nowMillis;
        list = lists.firstEntry()) {
      Node node = list.getValue().nextDue;
      if (node != null && node != list.getValue()) {
        cancel(node);
        return node;
      }
      lists.pollFirstEntry();
    }
    return null;
  }

  private static Node sentinel(Long time) {
    var sentinel = new Node(time, time, time, false);
    link(sentinel, sentinel);
    return sentinel;
  }

  private static void link(@Nullable Node first, @Nullable Node second) {
    if (first != null && second != null) {
      first.nextDue = second;
      second.previousDue = first;
    }
  }
}
