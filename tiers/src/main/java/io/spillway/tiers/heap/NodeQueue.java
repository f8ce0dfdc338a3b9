package io.spillway.tiers.heap;

import org.jspecify.annotations.Nullable;

/** A FIFO queue linked through its nodes, so that any of them can leave in constant time. */
final class NodeQueue {
  private @Nullable Node oldest;
  private @Nullable Node newest;
  private long entries;
  private long bytes;

  long entries() {
    return entries;
  }

  long bytes() {
    return bytes;
  }

  @Nullable Node oldest() {
    return oldest;
  }

  void add(Node node) {
    node.queue = this;
    node.older = newest;
    if (newest == null) {
      oldest = node;
    } else {
      newest.newer = node;
    }
    newest = node;
    entries++;
    bytes += node.weightBytes;
  }

  void remove(Node node) {
    if (node.older == null) {
      oldest = node.newer;
    } else {
      node.older.newer = node.newer;
    }
    if (node.newer == null) {
      newest = node.older;
    } else {
      node.newer.older = node.older;
    }
    node.queue = null;
    node.older = null;
    node.newer = null;
    entries--;
    bytes -= node.weightBytes;
  }

  void reweighed(long deltaBytes) {
    bytes += deltaBytes;
  }
}
