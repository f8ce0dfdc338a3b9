package io.spillway.navy;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.spillway.device.Device;
import io.spillway.navy.engine.DeviceHealth;
import io.spillway.navy.engine.EngineContext;
import io.spillway.navy.engine.Extent;
import io.spillway.navy.engine.Losses;
import io.spillway.navy.engine.Namespace;
import io.spillway.navy.engine.NamespaceRegistry;
import io.spillway.navy.engine.Namespaces;
import io.spillway.navy.engine.Range;
import io.spillway.navy.index.IndexMemory;
import io.spillway.navy.scheduler.JobScheduler;
import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** A device's engine pairs, and the namespaces that select among them. */
final class Pairs implements NamespaceRegistry {

  /** What pairs are made from. */
  record Parts(
      Device device,
      NavyConfig config,
      DeviceHealth health,
      JobScheduler scheduler,
      RandomGenerator random) {}

  private final Layout layout;
  private final List<EnginePair> all;
  final @Nullable OffHeap offHeap;

  @GuardedBy("this")
  private int lastId;

  /** Makes empty pairs, keeping to an earlier layout as far as they can. */
  Pairs(Parts parts, Layout earlier, long reservedBytes) {
    NavyConfig config = parts.config;
    var space = new Range(reservedBytes, parts.device.sizeBytes() - reservedBytes);
    var memory = new IndexMemory(config.indexMemoryBytes());
    layout = earlier.changeTo(config.pairs(), space);
    var gate =
        new Gate(
            parts.health,
            config
                .admission()
                .start(parts.device::bytesWritten, config.clock(), parts.random.nextLong()));
    List<EnginePair> flash = new ArrayList<>();
    for (int i = 0; i < config.pairs().size(); i++) {
      var extent = new Extent(parts.device, parts.health, layout.places().get(i).ranges());
      flash.add(EnginePair.on(extent, config.pairs().get(i), memory, gate, newContext(parts)));
    }
    all = List.copyOf(flash);
    offHeap =
        config.offHeapBytes() == 0
            ? null
            : new OffHeap(config.offHeapBytes(), all, memory, newContext(parts));
  }

  Layout layout() {
    return layout;
  }

  /** The flash pairs, in the order of the layout. */
  List<EnginePair> all() {
    return all;
  }

  /** The namespace's lowest tier. */
  EnginePair of(Namespace namespace) {
    return at(namespace.pair());
  }

  Tier tierOf(Namespace namespace) {
    return namespace.usesOffHeap() ? requireNonNull(offHeap).tierOf(namespace) : of(namespace);
  }

  EnginePair named(String name) {
    return at(position(name));
  }

  /** Puts the off-heap tier above the namespace's pair, if there is such a tier. */
  void useOffHeap(Namespace namespace) {
    if (offHeap != null) {
      offHeap.pair.context().namespaces().add(namespace);
      namespace.useOffHeap();
    }
  }

  @Nullable Namespace namespace(int id) {
    for (EnginePair pair : all) {
      Namespace namespace = pair.context().namespaces().withId(id);
      if (namespace != null) {
        return namespace;
      }
    }
    return offHeap == null ? null : offHeap.pair.context().namespaces().withId(id);
  }

  @Override
  public synchronized Namespace open(String pair, boolean persistent) {
    do {
      lastId++;
    } while (namespace(lastId) != null); // ids wrap around after four billion clears
    return add(new Namespace(lastId, position(pair), persistent));
  }

  @Override
  public Namespace reopen(String pair, int id) {
    return add(new Namespace(id, position(pair), /* persistent= */ true));
  }

  @Override
  public void close(Namespace namespace) {
    of(namespace).context().namespaces().remove(namespace);
    if (offHeap != null) {
      offHeap.pair.context().namespaces().remove(namespace);
    }
  }

  @Override
  public synchronized int lastId() {
    return lastId;
  }

  @Override
  public synchronized void continueAfter(int id) {
    lastId = id;
  }

  private Namespace add(Namespace namespace) {
    of(namespace).context().namespaces().add(namespace);
    if (!namespace.hasFlash()) {
      useOffHeap(namespace);
    }
    return namespace;
  }

  private static EngineContext newContext(Parts parts) {
    var losses = new Losses();
    return new EngineContext(
        new Namespaces(losses), losses, parts.scheduler, parts.config.clock(), parts.random);
  }

  private EnginePair at(int position) {
    return position == Namespace.NO_FLASH ? requireNonNull(offHeap).pair : all.get(position);
  }

  private int position(String name) {
    if (offHeap != null && name.equals(NavyConfig.OFF_HEAP)) {
      return Namespace.NO_FLASH;
    }
    for (int i = 0; i < all.size(); i++) {
      if (all.get(i).name().equals(name)) {
        return i;
      }
    }
    throw new IllegalArgumentException("There is no engine pair named '" + name + "'");
  }
}
