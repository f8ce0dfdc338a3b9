package io.spillway.tiers.heap;

import io.spillway.tiers.entry.Entry;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/** An entry on the heap. */
public final class Node implements Entry {
  private static final byte MAX_HITS = 3;
  private static final VarHandle VALUE = handle("value", Object.class);
  private static final VarHandle DEADLINE = handle("deadline", long.class);
  private static final VarHandle CLEAN = handle("clean", boolean.class);

  private final Object key;
  final int keyHash;

  /** Written under the heap tier's monitor. */
  volatile @Nullable Node nextInBucket;

  // Written under the key's lock, the value first. Readers take the deadline first, so none gives
  // the old value the new lease.
  private volatile Object value;
  private volatile long deadline;

  /** A lower tier holds this very value and deadline, so evicting it takes no write. */
  private volatile boolean clean;

  /** A lower tier may hold a copy, clean or not, that a write must kill. Under the key's lock. */
  private boolean copied;

  private boolean fromOffHeap;

  /** Set once it is chosen as a victim, or removed. */
  volatile boolean leaving;

  /** Racy on purpose: a lost count only blurs the eviction order. */
  byte hits;

  /** The hits that eviction has spent, and the tier below has not heard of. As racy. */
  byte spentHits;

  // Guarded by the heap tier's monitor.
  int weightBytes;
  boolean removed;
  @Nullable NodeQueue queue;
  @Nullable Node older;
  @Nullable Node newer;
  @Nullable Node previousDue;
  @Nullable Node nextDue;

  @SuppressWarnings(
      "NullAway.Init") // through handles: the table publishes it, so it needs no fences
  Node(Object key, Object value, long deadline, boolean clean) {
    this.key = key;
    this.keyHash = key.hashCode();
    this.copied = clean;
    VALUE.set(this, value);
    DEADLINE.set(this, deadline);
    CLEAN.set(this, clean);
  }

  @Override
  public Object key() {
    return key;
  }

  @Override
  public Object value() {
    return value;
  }

  @Override
  public long deadline() {
    return deadline;
  }

  /** Writes nothing once the entry is hot, so readers do not fight over its cache line. */
  public void recordHit() {
    byte seen = hits;
    if (seen < MAX_HITS) {
      hits = (byte) (seen + 1);
    }
  }

  /** Returns its hits since the last call, up to a few, for the tier below to count. */
  public int takeHits() {
    int taken = Math.min(MAX_HITS, spentHits + hits);
    spentHits = 0;
    hits = 0;
    return taken;
  }

  void spendHits(int count) {
    spentHits = (byte) Math.min(MAX_HITS, spentHits + count);
    hits = (byte) Math.max(0, hits - count);
  }

  @Override
  public boolean isFromOffHeap() {
    return fromOffHeap;
  }

  /** Notes where a clean node was read from. The key's lock is held. */
  public void setFromOffHeap(boolean isFromOffHeap) {
    fromOffHeap = isFromOffHeap;
  }

  public boolean isClean() {
    return clean;
  }

  /** Makes eviction write the entry again. */
  public void markDirty() {
    if (clean) {
      clean = false;
    }
  }

  /** Says that this very value is on its way to the tier below. The key's lock is held. */
  public void markCopied() {
    copied = true;
    clean = true;
  }

  /** Makes a later write kill what is below. The key's lock is held. */
  public void markMayHaveCopy() {
    copied = true;
  }

  public boolean isCopied() {
    return copied;
  }

  /**
   * Moves the deadline later, with no lock. The evictor sets {@link #leaving} and then reads the
   * deadline, and this does the opposite, so one of them sees the other.
   *
   * @return false if the node is leaving the heap, and may take the old deadline along
   */
  public boolean extendTo(long later) {
    for (long seen = deadline; seen < later && !DEADLINE.compareAndSet(this, seen, later); ) {
      seen = deadline;
    }
    markDirty();
    return !leaving;
  }

  void overwrite(Object newValue, long newDeadline) {
    VALUE.setRelease(this, newValue);
    DEADLINE.setRelease(this, newDeadline);
    copied = false;
    markDirty();
    recordHit();
  }

  private static VarHandle handle(String field, Class<?> type) {
    try {
      return MethodHandles.lookup().findVarHandle(Node.class, field, type);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(field, e);
    }
  }
}
