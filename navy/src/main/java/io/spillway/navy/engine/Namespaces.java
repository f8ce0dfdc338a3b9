package io.spillway.navy.engine;

import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.BiPredicate;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The open namespaces of one engine pair, and the way back from an item to its owner. */
public final class Namespaces {
  private static final Logger LOG = LoggerFactory.getLogger(Namespaces.class);

  private final ConcurrentHashMap<Integer, Namespace> open = new ConcurrentHashMap<>();
  private final AtomicLong closings = new AtomicLong();

  /** By id modulo 64: the count of closings just after the last such namespace's. */
  private final AtomicLongArray closedAt = new AtomicLongArray(Long.SIZE);

  private final Losses losses;
  private volatile BiPredicate<Departure, Namespace> interceptor = (departure, owner) -> false;

  public Namespaces(Losses losses) {
    this.losses = losses;
  }

  public void add(Namespace namespace) {
    open.put(namespace.id(), namespace);
  }

  public void remove(Namespace namespace) {
    open.remove(namespace.id());
    closedAt.accumulateAndGet(
        namespace.id() & (Long.SIZE - 1), closings.incrementAndGet(), Math::max);
  }

  /** How many namespaces have been closed. */
  public long closings() {
    return closings.get();
  }

  /** Whether, since there had been so many closings, there was one of an id modulo 64 in a set. */
  public boolean anyClosedSince(long closingsBefore, long idBits) {
    for (long bits = idBits; bits != 0; bits &= bits - 1) {
      if (closedAt.get(Long.numberOfTrailingZeros(bits)) > closingsBefore) {
        return true;
      }
    }
    return false;
  }

  /** The item's namespace, or null if that is closed and the item is garbage. */
  public @Nullable Namespace of(Item item) {
    return withId(item.namespace());
  }

  public @Nullable Namespace withId(int id) {
    return open.get(id);
  }

  public void forEach(Consumer<Namespace> action) {
    open.values().forEach(action);
  }

  public long sum(ToLongFunction<Namespace> figure) {
    return open.values().stream().mapToLong(figure).sum();
  }

  /**
   * Drops an item with its owner's knowledge, and counts the loss.
   *
   * @param removal takes the item out of the engine, and says whether it was still there
   * @return false if the owner wants the item kept, which cannot happen when it is forced
   */
  public boolean release(Item item, Loss cause, boolean forced, BooleanSupplier removal) {
    return release(new Departure(item, cause, forced, removal), interceptor);
  }

  /** Releases an item of which no other tier has a copy. */
  public boolean releaseLastCopy(Item item, Loss cause, boolean forced, BooleanSupplier removal) {
    return release(new Departure(item, cause, forced, removal), (departure, owner) -> false);
  }

  /** Shows departures to a higher tier first, which returns true if it has dealt with one. */
  public void intercept(BiPredicate<Departure, Namespace> newInterceptor) {
    interceptor = newInterceptor;
  }

  private boolean release(Departure departure, BiPredicate<Departure, Namespace> first) {
    Namespace namespace = of(departure.item());
    boolean mustGo = departure.isForced() || namespace == null;
    try {
      if (namespace != null
          && !first.test(departure, namespace)
          && namespace.callback().onRemove(departure)) {
        losses.add(departure.cause());
      }
    } catch (RuntimeException e) {
      LOG.warn("A remove callback failed", e);
      mustGo = true;
    }
    if (mustGo && !departure.isCommitted()) {
      departure.commit();
    }
    return departure.isCommitted();
  }
}
