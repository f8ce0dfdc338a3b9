package io.spillway.tiers.heap;

import org.jspecify.annotations.Nullable;

/**
 * The eviction order of Yang et al., "FIFO Queues are All You Need for Cache Eviction" (SOSP 2023).
 *
 * <p>New entries wait in a small queue, a tenth of the cache. One that is hit there moves to the
 * main queue, and one that is not leaves a ghost, which lets it straight into the main queue if it
 * soon comes back. So a scan passes through the small queue alone. In the main queue each hit buys
 * one more lap. Not thread-safe.
 */
final class S3Fifo {
  private static final int SMALL_SHARE_DIVISOR = 10;

  private final NodeQueue small = new NodeQueue();
  private final NodeQueue main = new NodeQueue();
  private final Ghosts ghosts = new Ghosts();

  private final ArrivalFilter fills;
  private final ArrivalFilter puts;

  S3Fifo(ArrivalFilter fills, ArrivalFilter puts) {
    this.fills = fills;
    this.puts = puts;
  }

  long entries() {
    return small.entries() + main.entries();
  }

  long bytes() {
    return small.bytes() + main.bytes();
  }

  void add(Node node) {
    (ghosts.remove(node.keyHash) ? main : small).add(node);
  }

  /** Takes back a victim that could not be evicted. */
  void restore(Node node) {
    main.add(node);
  }

  /** Takes the next victim out of the queues. */
  @Nullable Node evict(boolean byBytes) {
    // Readers can add hits as fast as they are taken away, so the laps are bounded.
    for (long steps = 4 * entries(); ; steps--) {
      boolean smallIsFull =
          byBytes
              ? small.bytes() * SMALL_SHARE_DIVISOR > bytes()
              : small.entries() * SMALL_SHARE_DIVISOR > entries();
      NodeQueue queue = smallIsFull || main.entries() == 0 ? small : main;
      Node node = queue.oldest();
      if (node == null) {
        return null;
      }
      queue.remove(node);
      if (queue == small) {
        (node.isClean() ? fills : puts).judged(node.hits > 0, entries());
      }
      if (node.hits == 0 || steps <= 0) {
        if (queue == small) {
          ghosts.add(node.keyHash, entries());
        }
        return node;
      }
      node.spendHits(queue == small ? node.hits : 1);
      main.add(node);
    }
  }
}
