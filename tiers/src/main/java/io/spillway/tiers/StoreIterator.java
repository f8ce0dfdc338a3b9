package io.spillway.tiers;

import io.spillway.tiers.entry.Entry;
import io.spillway.tiers.heap.Node;
import io.spillway.tiers.nvm.Lookups.Fill;
import java.util.HashSet;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Walks the heap, then the write queue, then the engines. That is the way entries fall, and an
 * entry that rises leaves its copy behind, so none can slip past but one that is written meanwhile.
 * Keys from the first two are remembered so as not to give them again, which takes memory in
 * proportion to the heap tier only.
 *
 * <p>The walk supplies keys alone. Each is looked up when its turn comes, so iteration obeys the
 * same rules as any other read.
 */
final class StoreIterator implements Iterator<Entry> {
  private final Store store;
  private final Contents contents;
  private final Iterator<Node> nodes;
  private final Set<Object> given = new HashSet<>();

  private @Nullable Iterator<Object> spilling;
  private @Nullable Supplier<Set<Object>> batches;
  private Iterator<Object> batch = Set.of().iterator();
  private @Nullable Entry next;

  StoreIterator(Store store) {
    this.store = store;
    contents = store.contents();
    nodes = contents.heap.nodes().iterator();
  }

  @Override
  public boolean hasNext() {
    for (Object key; next == null && store.contents() == contents && (key = nextKey()) != null; ) {
      Entry entry = contents.find(key, Fill.NO);
      next = entry == null || contents.isPast(entry.deadline()) ? null : entry;
    }
    return next != null;
  }

  @Override
  public Entry next() {
    Entry entry = hasNext() ? next : null;
    if (entry == null) {
      throw new NoSuchElementException();
    }
    next = null;
    return entry;
  }

  private @Nullable Object nextKey() {
    Contents.Flash flash = contents.flash;
    while (nodes.hasNext()) {
      Object key = nodes.next().key();
      if (flash == null || given.add(key)) {
        return key;
      }
    }
    if (flash == null) {
      return null;
    }
    if (spilling == null) {
      spilling = flash.keys().spilling().iterator();
    }
    while (spilling.hasNext()) {
      Object key = spilling.next();
      if (given.add(key)) {
        return key;
      }
    }
    if (batches == null) {
      batches = flash.keys().stored();
    }
    while (true) {
      batch = batch.hasNext() ? batch : batches.get().iterator();
      Object key = batch.hasNext() ? batch.next() : null;
      if (key == null || !given.contains(key)) {
        return key;
      }
    }
  }
}
