package io.spillway.navy.blockcache;

import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Evicts regions in the order in which they were sealed. */
final class FifoPolicy implements EvictionPolicy {
  private final Set<Region> queue = new LinkedHashSet<>();

  @Override
  public void sealed(Region region) {
    queue.add(region);
  }

  @Override
  public @Nullable Region victim() {
    return queue.isEmpty() ? null : queue.iterator().next();
  }

  @Override
  public void remove(Region region) {
    queue.remove(region);
  }
}
