package io.spillway.navy;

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
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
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

  @GuardedBy("this")
  private int lastId;

  /** Makes empty pairs, keeping to an earlier layout as far as they can. */
  Pairs(Parts parts, Layout earlier, long reservedBytes) {
    NavyConfig config = parts.config;
    var space = new Range(reservedBytes, parts.device.sizeBytes() - reservedBytes);
    var memory = new IndexMemory(config.indexMemoryBytes());
    layout = earlier.changeTo(config.pairs(), space);
    all = IntStream.range(0, config.pairs().size()).mapToObj(i -> make(parts, i, memory)).toList();
  }

  Layout layout() {
    return layout;
  }

  /** In the order of the layout. */
  List<EnginePair> all() {
    return all;
  }

  EnginePair of(Namespace namespace) {
    return all.get(namespace.pair());
  }

  EnginePair named(String name) {
    return all.get(position(name));
  }

  @Nullable Namespace namespace(int id) {
    for (EnginePair pair : all) {
      Namespace namespace = pair.context().namespaces().withId(id);
      if (namespace != null) {
        return namespace;
      }
    }
    return null;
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
    return namespace;
  }

  private EnginePair make(Parts parts, int position, IndexMemory memory) {
    var losses = new Losses();
    return new EnginePair(
        parts.config.pairs().get(position),
        new Extent(parts.device, parts.health, layout.places().get(position).ranges()),
        memory,
        new EngineContext(
            new Namespaces(losses), losses, parts.scheduler, parts.config.clock(), parts.random));
  }

  private int position(String name) {
    for (int i = 0; i < all.size(); i++) {
      if (all.get(i).name().equals(name)) {
        return i;
      }
    }
    throw new IllegalArgumentException("There is no engine pair named '" + name + "'");
  }
}
