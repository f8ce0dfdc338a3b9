package io.spillway.tiers.codec;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.time.ZoneId;
import java.util.AbstractMap;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Currency;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Estimates the heap that an object retains, with no agent and no JVM flag. It follows the fields
 * that reflection may read, and sees into the JDK's closed classes through their public methods.
 *
 * <p>The work is bounded. Past 20,000 references, each array or collection is judged by the
 * elements seen so far, or by its first few; at 500,000 the walk stops.
 */
public final class HeapSizer {
  private static final int EXACT_STEPS = 20_000;
  private static final int MAX_STEPS = 500_000;
  private static final int SAMPLED_ELEMENTS = 32;

  /** An entry may point to these, but does not keep them alive. */
  private static final List<Class<?>> SHARED =
      List.of(
          Class.class,
          ClassLoader.class,
          Module.class,
          Thread.class,
          ThreadGroup.class,
          Enum.class,
          Boolean.class,
          Locale.class,
          Currency.class,
          ZoneId.class);

  private static final ClassCache<Layout> LAYOUTS = new ClassCache<>(HeapSizer::layoutOf);

  /**
   * What instances of a class have in common.
   *
   * @param bytes 0 if they are shared
   * @param closed whether some of their references cannot be read
   * @param closedContainer whether those include a collection's elements. Only then is it iterated,
   *     since iterating over an application's own collection might load it from a database
   */
  private record Layout(
      long bytes, List<Field> references, boolean closed, boolean closedContainer) {}

  /** The references of one object that are still to be followed. */
  private static final class Cursor {
    final Iterator<?> rest;

    /** The number of elements, or 0 for fields, which say nothing about each other. */
    final int elements;

    int taken;

    /** The total once the first element was done, which includes whatever all elements share. */
    long bytesAfterFirst;

    Cursor(Iterator<?> rest, int elements) {
      this.rest = rest;
      this.elements = elements;
    }
  }

  private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Deque<Cursor> path = new ArrayDeque<>();
  private long bytes;

  private HeapSizer() {}

  /** Returns an estimate of the retained bytes of a key or a stored form. Never fails. */
  public static long sizeOf(Object object) {
    if (object instanceof String text) {
      return Footprints.ofString(text, 1);
    }
    int known = ValueCodec.knownSize(object);
    return known > 0 ? known : new HeapSizer().walk(object);
  }

  private long walk(Object root) {
    path.push(new Cursor(List.of(root).iterator(), 0));
    for (int step = 0; step < MAX_STEPS && !path.isEmpty(); step++) {
      Cursor cursor = path.element();
      try {
        advance(cursor, step > EXACT_STEPS);
      } catch (RuntimeException e) {
        // Most likely another thread is changing a collection. Judge it by the part seen.
        path.remove(cursor);
        extrapolate(cursor);
      }
    }
    return bytes;
  }

  private void advance(Cursor cursor, boolean sampling) {
    if (cursor.taken == 1) {
      cursor.bytesAfterFirst = bytes;
    }
    boolean seenEnough = sampling && cursor.elements > 0 && cursor.taken > SAMPLED_ELEMENTS;
    if (seenEnough || !cursor.rest.hasNext()) {
      path.pop();
      extrapolate(cursor);
    } else {
      Object next = cursor.rest.next();
      cursor.taken++;
      visit(next);
    }
  }

  private void extrapolate(Cursor cursor) {
    if (cursor.taken > 1 && cursor.elements > cursor.taken) {
      double each = (double) (bytes - cursor.bytesAfterFirst) / (cursor.taken - 1);
      bytes += (long) (each * (cursor.elements - cursor.taken));
    }
  }

  private void visit(@Nullable Object object) {
    if (object == null || !seen.add(object)) {
      return;
    }
    if (object instanceof String text) {
      bytes += Footprints.ofString(text, 1);
    } else if (object.getClass().isArray()) {
      bytes += Footprints.ofArray(object);
      if (object instanceof Object[] elements) {
        followElements(Arrays.asList(elements));
      }
    } else {
      visitInstance(object, LAYOUTS.get(object.getClass()));
    }
  }

  private void visitInstance(Object object, Layout layout) {
    bytes += layout.bytes();
    if (!layout.references().isEmpty()) {
      List<@Nullable Object> values = new ArrayList<>(layout.references().size());
      for (Field field : layout.references()) {
        values.add(Fields.read(field, object));
      }
      followFields(values);
    }
    if (layout.closedContainer()) {
      visitContainer(object);
    } else if (object instanceof Optional<?> optional) {
      followFields(optional.stream().toList());
    } else if (object instanceof AtomicReference<?> reference) {
      followFields(Collections.singletonList(reference.get()));
    } else if (layout.closed() && object instanceof Map.Entry<?, ?> entry) {
      followFields(Arrays.asList(entry.getKey(), entry.getValue()));
    } else if (layout.closed()) {
      bytes += Footprints.behind(object);
    }
  }

  private void visitContainer(Object container) {
    if (container instanceof Map<?, ?> map) {
      bytes += Footprints.ofStructure(map);
      followElements(map.keySet());
      followElements(map.values());
    } else if (container instanceof Collection<?> collection) {
      bytes += Footprints.ofStructure(collection);
      followElements(collection);
    }
  }

  private void followFields(List<?> values) {
    path.push(new Cursor(values.iterator(), 0));
  }

  private void followElements(Collection<?> elements) {
    path.push(new Cursor(elements.iterator(), elements.size()));
  }

  private static Layout layoutOf(Class<?> type) {
    if (SHARED.stream().anyMatch(shared -> shared.isAssignableFrom(type))) {
      return new Layout(0, List.of(), false, false);
    }
    long fieldBytes = 0;
    List<Field> references = new ArrayList<>();
    boolean closed = false;
    boolean closedContainer = false;
    for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
      for (Field field : instanceFields(owner)) {
        fieldBytes += Footprints.ofField(field.getType());
        if (field.getType().isPrimitive()) {
          continue;
        }
        if (field.trySetAccessible()) {
          references.add(field);
        } else {
          closed = true;
          closedContainer |= holdsElements(owner);
        }
      }
    }
    return new Layout(Footprints.ofObject(fieldBytes), references, closed, closedContainer);
  }

  private static boolean holdsElements(Class<?> owner) {
    // AbstractMap's fields only cache views.
    return owner != AbstractMap.class
        && (Map.class.isAssignableFrom(owner) || Collection.class.isAssignableFrom(owner));
  }

  private static List<Field> instanceFields(Class<?> owner) {
    try {
      return Arrays.stream(owner.getDeclaredFields())
          .filter(field -> !Modifier.isStatic(field.getModifiers()))
          .toList();
    } catch (LinkageError e) {
      // A field's type is absent, and reflection gives all fields or none.
      return List.of();
    }
  }
}
