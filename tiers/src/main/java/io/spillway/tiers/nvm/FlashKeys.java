package io.spillway.tiers.nvm;

import io.spillway.navy.engine.Item;
import io.spillway.navy.engine.Key;
import io.spillway.navy.engine.Namespace;
import io.spillway.navy.engine.Scan;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Tells which keys an {@link NvmCache} may hold. Only a lookup tells whether it still does. */
public final class FlashKeys {

  /** Receives the hash and deadline of an item. */
  @FunctionalInterface
  public interface DeadlineVisitor {
    void visit(long hash, long deadline);
  }

  private final NvmCache cache;

  public FlashKeys(NvmCache cache) {
    this.cache = cache;
  }

  /** The keys that are on their way to an engine. */
  public List<Object> spilling() {
    return cache.inFlight().tokens().map(PutToken::key).toList();
  }

  /** Gives the keys in the engines a few at a time, each once, and none at the end. */
  public Supplier<Set<Object>> stored() {
    Scan scan = cache.driver().scan(cache.namespace());
    return () -> {
      Set<Object> keys = new LinkedHashSet<>();
      List<Item> items;
      do {
        items = scan.next();
        items.forEach(item -> add(cache.items().keyOf(item), keys));
      } while (keys.isEmpty() && !items.isEmpty());
      return keys;
    };
  }

  /** How many items a walk over {@link #stored} may have to read, other caches' included. */
  public long walkCost() {
    return cache.driver().scanCost(cache.namespace());
  }

  public void forEachDeadline(DeadlineVisitor visitor) {
    Scan scan = cache.driver().scan(cache.namespace());
    for (List<Item> items = scan.next(); !items.isEmpty(); items = scan.next()) {
      for (Item item : items) {
        if (item.deadline() != Item.NEVER) {
          visitor.visit(item.hash(), item.deadline());
        }
      }
    }
  }

  /** Answers from memory. */
  public boolean couldExist(long hash) {
    return cache.driver().couldExist(new Probe(hash));
  }

  public List<Object> withHash(long hash) {
    var probe = new Probe(hash);
    cache.driver().lookupOffHeap(probe, item -> item);
    cache.driver().lookup(probe, item -> item);
    return probe.seen;
  }

  private static void add(@Nullable Object key, Collection<Object> keys) {
    if (key != null) {
      keys.add(key);
    }
  }

  /** A key that matches nothing, and so is shown every stored key with its hash. */
  private final class Probe implements Key {
    final List<Object> seen = new ArrayList<>();
    final long hash;

    Probe(long hash) {
      this.hash = hash;
    }

    @Override
    public long hash() {
      return hash;
    }

    @Override
    public Namespace namespace() {
      return cache.namespace();
    }

    @Override
    public boolean matches(ByteBuffer storedKey) {
      add(cache.items().decodeKey(storedKey), seen);
      return false;
    }
  }
}
