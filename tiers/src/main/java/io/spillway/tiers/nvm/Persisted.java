package io.spillway.tiers.nvm;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.spillway.navy.engine.Key;
import io.spillway.navy.engine.Namespace;
import io.spillway.navy.persistence.Catalogue;
import io.spillway.tiers.codec.DictionaryLog;
import io.spillway.tiers.codec.KeyCodec;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * A persistent cache's line in the catalogue: its namespace, its class dictionary, and a state word
 * that says how far a later run may trust its entries. The line is claimed at the first use, so a
 * cache that fails to open before then has dropped nothing.
 *
 * <pre>
 * state, from the lowest bit: has opaque keys | they are unchecked | do not keep | salt (60) |
 *     has Hibernate's entries
 * </pre>
 *
 * An opaque key whose hash code differs in this run cannot be found, so it cannot be removed; and a
 * later run could find it again, stale. So each run checks them all. If it ends before it has, the
 * next one changes the salt of their hashes, which puts every one of them out of reach for good.
 * Any other key is as hard to find once one of its classes has another shape, as when a record
 * gains a component. So their shapes are recorded, and a change drops the cache.
 */
public final class Persisted implements DictionaryLog {
  private static final long HAS_OPAQUE_KEYS = 1;
  private static final long UNCHECKED = 2;
  private static final long DO_NOT_KEEP = 4;
  private static final long IS_HIBERNATES = Long.MIN_VALUE;
  private static final int SALT_SHIFT = 3;

  private static final String HIBERNATE = "org.hibernate.";
  private static final String QUERY_KEY = HIBERNATE + "cache.spi.QueryKey";

  private final Catalogue catalogue;
  private final String name;
  private final String pair;
  private final boolean isNamed;
  private final ClassLoader loader;

  /** The names of the classes whose shapes the catalogue has been told of in this run. */
  private final Set<String> keyClasses = ConcurrentHashMap.newKeySet();

  @GuardedBy("this")
  private String terms = "";

  @GuardedBy("this")
  private Catalogue.@Nullable Line line;

  @GuardedBy("this")
  private boolean namespaceTaken;

  @GuardedBy("this")
  private boolean released;

  /** Written under the monitor, after the catalogue has it. */
  private volatile long state;

  /**
   * Describes a cache, without touching what is stored.
   *
   * @param isNamed whether this very cache was asked to persist, rather than all that match a rule
   */
  public Persisted(
      Catalogue catalogue, String name, String pair, boolean isNamed, ClassLoader loader) {
    this.loader = loader;
    this.catalogue = catalogue;
    this.name = name;
    this.pair = pair;
    this.isNamed = isNamed;
  }

  /** Adds, before the first use, something that must be unchanged for stored entries to be kept. */
  public synchronized Persisted withTerm(String what, String value) {
    terms += what + ": " + value + "\n";
    return this;
  }

  @Override
  public List<byte[]> earlier() {
    return line().notes();
  }

  @Override
  public synchronized void append(byte[] descriptor) throws IOException {
    if (released) {
      throw new IOException("Cache '" + name + "' is closed");
    }
    line().addNote(descriptor);
  }

  /** The stored namespace the first time, and after that a new, empty one that replaces it. */
  public synchronized Namespace nextNamespace() {
    Catalogue.Line claimed = line();
    if (!namespaceTaken) {
      namespaceTaken = true;
      return claimed.namespace();
    }
    Namespace fresh = claimed.renew();
    opaqueKeysChecked();
    return fresh;
  }

  public long opaqueSalt() {
    line();
    return (state & ~IS_HIBERNATES) >>> SALT_SHIFT;
  }

  public boolean hasOpaqueKeys() {
    return (state & HAS_OPAQUE_KEYS) != 0;
  }

  public boolean isUnchecked() {
    return (state & UNCHECKED) != 0;
  }

  /** Whether a later run will keep this cache's entries. */
  public boolean isKept() {
    return (state & DO_NOT_KEEP) == 0;
  }

  /**
   * Leaves the line to the next cache of this name. A call that the close has overtaken may still
   * meet a new class, and a note from it would shift the ids that the next cache hands out.
   */
  public synchronized void release() {
    released = true;
  }

  /** Drops what is stored, and logs the reason if there is one. */
  public void erase(@Nullable String reason) {
    catalogue.drop(name, reason);
  }

  synchronized void opaqueKeysChecked() {
    setState(state & ~UNCHECKED);
  }

  /**
   * Notes what an entry means for later runs, before it is written.
   *
   * <p>Hibernate clears nothing when it starts, so a region that persists serves rows from before
   * any change made while it was down. That takes a decision for each region. Query results never
   * persist, since the timestamps that invalidate them do not.
   */
  void aboutToStore(FlashKey key, Object value) {
    String keyClass = key.object().getClass().getName();
    boolean isHibernates =
        keyClass.startsWith(HIBERNATE) || value.getClass().getName().startsWith(HIBERNATE);
    boolean mustNotPersist = isHibernates && (!isNamed || keyClass.equals(QUERY_KEY));
    long flags =
        (Key.isWeak(key.hash()) ? HAS_OPAQUE_KEYS : 0)
            | (isHibernates ? IS_HIBERNATES : 0)
            | (mustNotPersist ? DO_NOT_KEEP : 0);
    if ((state & flags) != flags) {
      synchronized (this) {
        setState(state | flags);
      }
    }
    if (!Key.isWeak(key.hash())) {
      KeyCodec.forEachClass(key.object(), this::recordShape);
    }
  }

  /** The JDK's classes are hashed by what they mean, which does not change. */
  private void recordShape(Class<?> type) {
    if (type.getClassLoader() != null && !keyClasses.contains(type.getName())) {
      line().setShape(type.getName(), KeyCodec.shapeOf(type));
      keyClasses.add(type.getName());
    }
  }

  /** Says why what is stored cannot be kept, or returns null. */
  private @Nullable String objectionTo(Catalogue.Line stored) {
    if ((stored.state() & (isNamed ? DO_NOT_KEEP : DO_NOT_KEEP | IS_HIBERNATES)) != 0) {
      return "Hibernate's regions persist only when named one by one, and query results never";
    }
    return stored.shapes().entrySet().stream()
        .filter(shape -> hasChanged(shape.getKey(), shape.getValue()))
        .map(shape -> "the class " + shape.getKey() + " in its keys has changed")
        .findFirst()
        .orElse(null);
  }

  private boolean hasChanged(String type, long shape) {
    try {
      return KeyCodec.shapeOf(Class.forName(type, false, loader)) != shape;
    } catch (ClassNotFoundException e) {
      return false; // so no key of this run can be equal to those
    } catch (LinkageError e) {
      return true;
    }
  }

  private synchronized Catalogue.Line line() {
    if (line == null) {
      line = catalogue.claim(name, pair, terms);
      String objection = objectionTo(line);
      if (objection != null) {
        catalogue.drop(name, objection);
        line = catalogue.claim(name, pair, terms);
      }
      long stored = line.state();
      if ((stored & UNCHECKED) != 0) {
        setState((stored & ~UNCHECKED) + (1 << SALT_SHIFT));
      } else {
        setState((stored & HAS_OPAQUE_KEYS) == 0 ? stored : stored | UNCHECKED);
      }
    }
    return line;
  }

  @GuardedBy("this")
  private void setState(long changed) {
    if (!released) {
      line().setState(changed);
      state = changed;
    }
  }
}
