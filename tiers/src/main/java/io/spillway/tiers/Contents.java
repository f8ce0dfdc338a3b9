package io.spillway.tiers;

import io.spillway.navy.engine.Loss;
import io.spillway.navy.engine.Namespace;
import io.spillway.tiers.entry.Entry;
import io.spillway.tiers.heap.HeapLimit;
import io.spillway.tiers.heap.HeapTier;
import io.spillway.tiers.heap.Node;
import io.spillway.tiers.nvm.FlashDeadlines;
import io.spillway.tiers.nvm.FlashKeys;
import io.spillway.tiers.nvm.Lookups;
import io.spillway.tiers.nvm.Lookups.Fill;
import io.spillway.tiers.nvm.NvmCache;
import io.spillway.tiers.nvm.UpperTier;
import org.jspecify.annotations.Nullable;

/**
 * A store's entries from one clear to the next: a heap tier, and a namespace on flash below it. A
 * call that is overtaken by a clear goes on with the old contents, and so counts as before it.
 *
 * <p>Every method here that changes a key needs that key's lock. {@link NvmCache} says why their
 * steps come in this order.
 */
final class Contents implements UpperTier {

  /** The parts of the tier below. */
  record Flash(NvmCache cache, Lookups lookups, FlashKeys keys, FlashDeadlines deadlines) {}

  final StoreContext context;
  final HeapTier heap;
  final @Nullable Flash flash;

  /** From then on nothing is reported: the key may have a new entry, in newer contents. */
  private volatile boolean closed;

  Contents(StoreContext context, HeapLimit limit, @Nullable Namespace namespace) {
    this.context = context;
    heap = new HeapTier(limit, context.tiers().budget(), context.clock());
    if (namespace == null) {
      flash = null;
    } else {
      var cache =
          new NvmCache(
              context.tiers().driver(),
              namespace,
              context.items(),
              context.locks(),
              context.admission(),
              this);
      var keys = new FlashKeys(cache);
      flash = new Flash(cache, new Lookups(cache), keys, new FlashDeadlines(keys::couldExist));
    }
  }

  /** The key's entry in any tier, expired or not. */
  @Nullable Entry find(Object key, Fill fill) {
    Node node = heap.get(key);
    return node != null || flash == null ? node : flash.lookups.find(key, fill);
  }

  /** What a get is to do with the key's entry, should it lie below. */
  Fill fillFor(Object key) {
    return heap.wantsFill(key) ? Fill.IF_UNLOCKED : Fill.NOT_WORTH_IT;
  }

  /** The key's entry, unless it has expired; then it is removed and reported. */
  @Nullable Entry findLive(Object key, Fill fill) {
    Entry entry = find(key, fill);
    if (entry == null || !isPast(entry.deadline())) {
      return entry;
    }
    expire(entry);
    return null;
  }

  void put(Object key, Object value, long deadline) {
    Node node = heap.get(key);
    boolean mayHaveCopy = node == null || node.isCopied();
    try {
      if (node == null && putsBelow(key, value, deadline)) {
        return;
      } else if (node == null) {
        heap.add(key, value, deadline, /* clean= */ false);
      } else {
        heap.update(node, value, deadline);
      }
      if (mayHaveCopy && flash != null) {
        flash.cache.kill(key);
      }
    } catch (RuntimeException | Error e) { // from a weigher, say, and after the user's writer ran
      killBelow(key);
      remove(key);
      throw e;
    }
    watch(deadline);
  }

  void remove(Object key) {
    Node node = heap.get(key);
    if (node == null || node.isCopied()) {
      killBelow(key);
    }
    if (node != null) {
      heap.remove(node);
    }
  }

  /** Moves a live entry's deadline later. The copy below has the right value, so it may stay. */
  void extend(Entry entry, long deadline) {
    Node node = entry instanceof Node resident ? resident : admit(entry);
    node.extendTo(deadline);
  }

  void expire(Entry entry) {
    Object value = entry.value();
    remove(entry.key());
    if (!closed) {
      countLoss(Loss.EXPIRED);
      context.reports().expired(entry.key(), value);
    }
  }

  void countLoss(Loss cause) {
    if (flash != null) {
      flash.cache.countLoss(cause);
    }
  }

  void awaitRoom() {
    if (flash != null) {
      flash.cache.awaitRoom();
    }
  }

  boolean isPast(long deadline) {
    return deadline != Entry.NEVER && context.clock().millis() >= deadline;
  }

  /** Stops all spills and reports, but leaves what is on flash. */
  void silence() {
    closed = true;
    heap.close();
  }

  void close() {
    silence();
    if (flash != null) {
      flash.cache.close();
    }
  }

  @Override
  public @Nullable Entry resident(Object key) {
    return heap.get(key);
  }

  /** A reader never waits for a spill, so it brings nothing up while the write queue is full. */
  @Override
  public @Nullable Entry fill(Entry entry) {
    boolean declines = flash == null || flash.cache.isBacklogged() || isPast(entry.deadline());
    return declines || heap.get(entry.key()) != null ? null : admit(entry);
  }

  @Override
  public boolean wantsCopy(Object key) {
    Node node = heap.get(key);
    return node != null && node.isClean() && node.takeHits() > 0;
  }

  @Override
  public boolean copyEvicted(Object key) {
    Node node = heap.get(key);
    if (node != null) {
      node.markDirty();
    }
    return node != null;
  }

  @Override
  public void stored(long hash, long deadline) {
    if (flash != null && context.reports().watchesExpiry) {
      flash.deadlines.add(hash, deadline);
      watch(deadline);
    }
  }

  @Override
  public boolean dropsExpired(long deadline) {
    return isPast(deadline) && !context.reports().watchesExpiry;
  }

  @Override
  public boolean awaitsExpiry(long deadline) {
    return context.reports().watchesExpiry && isPast(deadline);
  }

  @Override
  public boolean isClosed() {
    return closed;
  }

  @Override
  public boolean wantsValues() {
    return context.reports().watchesEvictions || context.reports().watchesExpiry;
  }

  @Override
  public void lost(Object key, @Nullable Object value, Loss cause) {
    if (!closed) {
      context.reports().lost(key, value, cause);
    }
  }

  /** In a bulk load, a new entry's stay on the heap would only push out another. */
  private boolean putsBelow(Object key, Object value, long deadline) {
    return flash != null
        && context.items().isByValue()
        && !heap.wantsPut(key)
        && flash.cache.tryAdd(key, value, deadline);
  }

  private Node admit(Entry entry) {
    Node node = heap.add(entry.key(), entry.value(), entry.deadline(), /* clean= */ true);
    node.setFromOffHeap(entry.isFromOffHeap());
    watch(entry.deadline());
    return node;
  }

  private void killBelow(Object key) {
    if (flash != null) {
      flash.cache.kill(key);
    }
  }

  private void watch(long deadline) {
    if (deadline != Entry.NEVER) {
      context.tiers().expiryTimer().start();
    }
  }
}
