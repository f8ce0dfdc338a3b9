package io.spillway.tiers.heap;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.spillway.tiers.entry.Entry;
import java.time.InstantSource;
import org.jspecify.annotations.Nullable;

/**
 * A bounded map of nodes. Reads take no lock. Callers change a key only under that key's lock; the
 * monitor here guards just the links of the table, the eviction order and the deadlines, and runs
 * no user code.
 *
 * <p>It chooses victims but does not evict them: that takes the victim's key lock and the tier
 * below, so it is the caller's work.
 */
public final class HeapTier {
  private final NodeTable nodes = new NodeTable(this);
  private final ArrivalFilter fills = new ArrivalFilter();
  private final ArrivalFilter puts = new ArrivalFilter();
  private final HeapBudget budget;
  private final InstantSource clock;

  @GuardedBy("this")
  private final S3Fifo order = new S3Fifo(fills, puts);

  @GuardedBy("this")
  private final DeadlineWheel deadlines = new DeadlineWheel();

  /** What the shared budget has been told of. */
  @GuardedBy("this")
  private long chargedBytes;

  @GuardedBy("this")
  private boolean closed;

  /** Written under the monitor. */
  private volatile HeapLimit limit;

  /** Written under the monitor. */
  private volatile boolean isOverLimit;

  public HeapTier(HeapLimit limit, HeapBudget budget, InstantSource clock) {
    this.limit = limit;
    this.budget = budget;
    this.clock = clock;
  }

  public @Nullable Node get(Object key) {
    return nodes.get(key);
  }

  /** A weakly consistent view. */
  public Iterable<Node> nodes() {
    return nodes;
  }

  public synchronized long entries() {
    return nodes.size();
  }

  public synchronized long bytes() {
    return order.bytes();
  }

  public HeapLimit limit() {
    return limit;
  }

  /** Whether a key that is about to be read from below is worth bringing up. */
  public boolean wantsFill(Object key) {
    return fills.admits(key);
  }

  /** Whether an absent key that is being put is worth a stay here, on its way down. */
  public boolean wantsPut(Object key) {
    return puts.admits(key);
  }

  /** Adds a key that is absent. A clean node is one that was read from the tier below. */
  public Node add(Object key, Object value, long deadline, boolean clean) {
    var node = new Node(key, value, deadline, clean);
    node.weightBytes = limit.weigh(key, value);
    long now = deadline == Entry.NEVER ? 0 : clock.millis();
    synchronized (this) {
      nodes.add(node);
      order.add(node);
      deadlines.schedule(node, now);
      charge();
    }
    return node;
  }

  /** Gives a node a new value, of which no lower tier has a copy. */
  public void update(Node node, Object value, long deadline) {
    int weight = limit.weigh(node.key(), value);
    boolean isSooner = deadline < node.deadline();
    node.overwrite(value, deadline);
    if (weight != node.weightBytes) {
      reweigh(node, weight);
    }
    if (isSooner) {
      reschedule(node);
    }
  }

  public void remove(Node node) {
    node.leaving = true;
    synchronized (this) {
      nodes.remove(node);
      node.removed = true;
      if (node.queue != null) {
        node.queue.remove(node);
      }
      deadlines.cancel(node);
      charge();
    }
  }

  /**
   * Chooses a victim, which stays readable until the caller has removed or restored it.
   *
   * @param forBudget whether to choose one even though this tier is within its own limit
   */
  public @Nullable Node victim(boolean forBudget) {
    if (!forBudget && !isOverLimit) {
      return null;
    }
    synchronized (this) {
      Node victim = forBudget || isOverLimit ? order.evict(forBudget || limit.isInBytes()) : null;
      if (victim != null) {
        victim.leaving = true;
        charge();
      }
      return victim;
    }
  }

  /** Takes back a victim that could not be evicted. */
  public synchronized void restore(Node victim) {
    if (!victim.removed) {
      victim.leaving = false;
      order.restore(victim);
      charge();
    }
  }

  /** When {@link #pollDue} next has work. */
  public synchronized long nextDueMillis() {
    return deadlines.nextMillis();
  }

  /** Returns a node that may have expired, which the caller must remove or reschedule. */
  public synchronized @Nullable Node pollDue(long nowMillis) {
    return deadlines.poll(nowMillis);
  }

  public void reschedule(Node node) {
    long now = clock.millis();
    synchronized (this) {
      if (!node.removed) {
        deadlines.schedule(node, now);
      }
    }
  }

  /** Changes the bound. The caller then evicts what no longer fits. */
  public void resize(HeapLimit newLimit) {
    boolean weighsAlike;
    synchronized (this) {
      weighsAlike = limit.weigher().equals(newLimit.weigher());
      limit = newLimit;
      charge();
    }
    if (!weighsAlike) {
      nodes.forEach(node -> reweigh(node, newLimit.weigh(node.key(), node.value())));
    }
  }

  /** Gives this tier's share of the budget back. */
  public synchronized void close() {
    closed = true;
    charge();
  }

  private synchronized void reweigh(Node node, int weight) {
    if (node.queue != null) {
      node.queue.reweighed((long) weight - node.weightBytes);
    }
    node.weightBytes = weight;
    charge();
  }

  /** Brings the budget and the flag up to date. */
  @GuardedBy("this")
  private void charge() {
    long bytes = limit.sharesBudget() && !closed ? order.bytes() : 0;
    budget.add(bytes - chargedBytes);
    chargedBytes = bytes;
    boolean isOver = order.entries() > limit.maxEntries() || order.bytes() > limit.maxBytes();
    if (isOver != isOverLimit) {
      isOverLimit = isOver;
    }
  }
}
