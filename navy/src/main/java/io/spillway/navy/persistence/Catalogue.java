package io.spillway.navy.persistence;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.spillway.navy.engine.Durable;
import io.spillway.navy.engine.Log;
import io.spillway.navy.engine.Namespace;
import io.spillway.navy.engine.NamespaceRegistry;
import io.spillway.navy.engine.Usage;
import io.spillway.navy.journal.Payloads;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The persistent caches by name, each with its namespace and with what its items depend on: notes,
 * such as class descriptors, and the shapes of its keys' classes. It shares the engines' journal,
 * so no item can be recovered without what was recorded here before it. A cache's namespace stays
 * open while nobody uses the cache.
 *
 * <pre>
 * CACHE:   see StoredCache
 * NOTE:    | birth (4) | position (4) | name | bytes |
 * DROPPED: | name |
 * LAST_ID: | the newest namespace, persistent or not (4) |
 * SHAPE:   | birth (4) | shape (8) | name | class name |
 * </pre>
 */
public final class Catalogue implements Durable {
  private static final Logger LOG = LoggerFactory.getLogger(Catalogue.class);

  private static final int CACHE = 0;
  private static final int NOTE = 1;
  private static final int DROPPED = 2;
  private static final int LAST_ID = 3;
  private static final int SHAPE = 4;

  private final NamespaceRegistry registry;

  @GuardedBy("this")
  private final Map<String, Line> lines = new LinkedHashMap<>();

  @GuardedBy("this")
  private Log journal = Log.NONE;

  public Catalogue(NamespaceRegistry registry) {
    this.registry = registry;
  }

  /** Returns the cache of this name, which starts empty unless it was stored on the same terms. */
  public synchronized Line claim(String name, String pair, String label) {
    Line line = lines.get(name);
    if (line != null && !(line.stored.pair().equals(pair) && line.stored.label().equals(label))) {
      drop(name, difference(terms(line.stored.pair(), line.stored.label()), terms(pair, label)));
      line = null;
    }
    if (line == null) {
      Namespace namespace = openNamespace(pair, /* persistent= */ true);
      int id = namespace.id();
      var none = Usage.Figures.NONE;
      line = new Line(new StoredCache(name, pair, label, id, id, 0, none, none));
      line.namespace = namespace;
      journal.append(CACHE, line.stored.toPayload());
      lines.put(name, line);
    }
    return line;
  }

  /** Erases what is stored under this name, and logs the reason if one is given. */
  public synchronized void drop(String name, @Nullable String reason) {
    Line line = lines.remove(name);
    if (line == null) {
      return;
    }
    journal.append(DROPPED, Payloads.putString(Log.payload(Payloads.maxBytes(name)), name));
    if (line.namespace != null) {
      registry.close(line.namespace);
    }
    if (reason != null) {
      LOG.info("The stored entries of cache '{}' were dropped: {}", name, reason);
    }
  }

  /** Opens a namespace under an id that no item on the device has, in this run or a later one. */
  public synchronized Namespace openNamespace(String pair, boolean persistent) {
    Namespace namespace = registry.open(pair, persistent);
    journal.append(LAST_ID, Log.payload(Integer.BYTES).putInt(namespace.id()));
    return namespace;
  }

  /** Opens the namespaces of the replayed caches, but for those whose pair has been emptied. */
  public synchronized void reopen(Predicate<String> isPairKept) {
    lines.values().removeIf(line -> !isPairKept.test(line.stored.pair()));
    for (Line line : lines.values()) {
      line.namespace = registry.reopen(line.stored.pair(), line.stored.namespace());
      line.namespace.small().restore(line.stored.small());
      line.namespace.large().restore(line.stored.large());
    }
  }

  /** Journals the counts that have changed. After a crash they are as old as the last call. */
  public synchronized void recordUsage() {
    lines.values().forEach(line -> line.update(line.counted(line.namespace())));
  }

  @Override
  public void snapshot(Log out) {
    List<Runnable> writes = new ArrayList<>();
    synchronized (this) {
      ByteBuffer lastId = Log.payload(Integer.BYTES).putInt(registry.lastId());
      writes.add(() -> out.append(LAST_ID, lastId));
      for (Line line : lines.values()) {
        StoredCache stored = line.stored;
        List<byte[]> notes = line.notes();
        writes.add(() -> out.append(CACHE, stored.toPayload()));
        for (int i = 0; i < notes.size(); i++) {
          ByteBuffer note = note(stored, i, notes.get(i));
          writes.add(() -> out.append(NOTE, note));
        }
        line.shapes.forEach(
            (type, shape) -> writes.add(() -> out.append(SHAPE, shape(stored, type, shape))));
      }
    }
    writes.forEach(Runnable::run); // outside the monitor, which a clear needs
  }

  @Override
  public synchronized void replay(int type, ByteBuffer payload) {
    switch (type) {
      case CACHE -> {
        StoredCache stored = StoredCache.read(payload);
        Line line = lines.get(stored.name());
        if (line != null && line.stored.birth() == stored.birth()) {
          line.stored = stored;
        } else {
          lines.put(stored.name(), new Line(stored));
        }
      }
      case NOTE -> {
        int birth = payload.getInt();
        int position = payload.getInt();
        Line line = lines.get(Payloads.getString(payload));
        if (line != null && line.stored.birth() == birth && line.notes.size() == position) {
          line.notes.add(Payloads.getBytes(payload));
        }
      }
      case SHAPE -> {
        int birth = payload.getInt();
        long shape = payload.getLong();
        Line line = lines.get(Payloads.getString(payload));
        if (line != null && line.stored.birth() == birth) {
          line.shapes.put(Payloads.getString(payload), shape);
        }
      }
      case DROPPED -> lines.remove(Payloads.getString(payload));
      case LAST_ID -> registry.continueAfter(payload.getInt());
      default -> throw new IllegalArgumentException("Unknown catalogue record " + type);
    }
  }

  @Override
  public synchronized void resume(Log log) {
    journal = log;
  }

  private static ByteBuffer note(StoredCache cache, int position, byte[] note) {
    ByteBuffer out = Log.payload(3 * Integer.BYTES + Payloads.maxBytes(cache.name()) + note.length);
    Payloads.putString(out.putInt(cache.birth()).putInt(position), cache.name());
    return Payloads.putBytes(out, note);
  }

  private static ByteBuffer shape(StoredCache cache, String type, long shape) {
    ByteBuffer out =
        Log.payload(Integer.BYTES + Long.BYTES + Payloads.maxBytes(cache.name(), type));
    Payloads.putString(out.putInt(cache.birth()).putLong(shape), cache.name());
    return Payloads.putString(out, type);
  }

  private static List<String> terms(String pair, String label) {
    return ("engine pair: " + pair + "\n" + label).lines().toList();
  }

  private static String difference(List<String> before, List<String> after) {
    return "it was stored with %s, and now has %s"
        .formatted(
            before.stream().filter(term -> !after.contains(term)).toList(),
            after.stream().filter(term -> !before.contains(term)).toList());
  }

  /** One cache. Its fields are guarded by the catalogue. Once dropped, it records nothing. */
  public final class Line {
    private final List<byte[]> notes = new ArrayList<>();
    private final Map<String, Long> shapes = new LinkedHashMap<>();
    private StoredCache stored;
    private @Nullable Namespace namespace;

    private Line(StoredCache stored) {
      this.stored = stored;
    }

    public Namespace namespace() {
      synchronized (Catalogue.this) {
        return requireNonNull(namespace);
      }
    }

    /** Moves the cache to a new, empty namespace. The caller closes the old one. */
    public Namespace renew() {
      synchronized (Catalogue.this) {
        Namespace fresh = openNamespace(stored.pair(), /* persistent= */ true);
        update(counted(fresh));
        namespace = fresh;
        return fresh;
      }
    }

    public long state() {
      synchronized (Catalogue.this) {
        return stored.state();
      }
    }

    public void setState(long state) {
      synchronized (Catalogue.this) {
        update(stored.withState(state));
      }
    }

    public List<byte[]> notes() {
      synchronized (Catalogue.this) {
        return List.copyOf(notes);
      }
    }

    public void addNote(byte[] note) {
      synchronized (Catalogue.this) {
        if (isListed()) {
          journal.append(NOTE, note(stored, notes.size(), note));
        }
        notes.add(note);
      }
    }

    /** By class name. */
    public Map<String, Long> shapes() {
      synchronized (Catalogue.this) {
        return new LinkedHashMap<>(shapes);
      }
    }

    public void setShape(String type, long shape) {
      synchronized (Catalogue.this) {
        if (isListed() && !Objects.equals(shapes.get(type), shape)) {
          journal.append(SHAPE, shape(stored, type, shape));
        }
        shapes.put(type, shape);
      }
    }

    private StoredCache counted(Namespace in) {
      return stored.withContents(in.id(), in.small().figures(), in.large().figures());
    }

    private void update(StoredCache changed) {
      synchronized (Catalogue.this) {
        if (isListed() && !changed.equals(stored)) {
          journal.append(CACHE, changed.toPayload());
        }
        stored = changed;
      }
    }

    private boolean isListed() {
      synchronized (Catalogue.this) {
        return lines.get(stored.name()) == this;
      }
    }
  }
}
