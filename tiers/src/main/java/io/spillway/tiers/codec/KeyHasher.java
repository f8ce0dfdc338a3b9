package io.spillway.tiers.codec;

import static io.spillway.tiers.codec.Hashes.OPAQUE;
import static io.spillway.tiers.codec.Hashes.part;
import static io.spillway.tiers.codec.Hashes.seed;
import static io.spillway.tiers.codec.Hashes.text;
import static io.spillway.tiers.codec.Hashes.unordered;
import static io.spillway.tiers.codec.Hashes.word;
import static java.util.stream.Collectors.joining;

import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Hashes a key by walking what its {@code equals} compares. A part of unknown shape gives its
 * {@code hashCode()} and makes the whole key opaque.
 *
 * <p>The walk gives up as soon as it is too deep, so a cyclic key costs little. Equal keys are
 * equally deep, so they give up alike, though perhaps at different elements of a set. The work so
 * far is therefore thrown away, and only the key's top levels are hashed, as an opaque key.
 */
final class KeyHasher {
  static final int MAX_DEPTH = 100;
  private static final int TOP_LEVELS = 2;

  private static final long NULL = seed("null");
  private static final long LONG = seed("java.lang.Long");
  private static final long INTEGER = seed("java.lang.Integer");
  private static final long LIST = seed("java.util.List");
  private static final long SET = seed("java.util.Set");
  private static final long MAP = seed("java.util.Map");
  private static final long ARRAY = seed("array");
  private static final long UNKNOWN = seed("opaque") | OPAQUE;

  private static final KeyHasher WHOLE = new KeyHasher(MAX_DEPTH, null);
  private static final KeyHasher TOP = new KeyHasher(TOP_LEVELS, null);
  private static final ClassCache<Shape> SHAPES = new ClassCache<>(KeyHasher::shapeOf);

  /** How a class is hashed. The name tells it from any other way, in any run. */
  private record Shape(String name, Rule rule) {}

  private interface Rule {
    /** Hashes an object whose parts lie at the given depth. */
    long hash(KeyHasher hasher, Object object, int depth);
  }

  private static final class TooDeepException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    TooDeepException() {
      super(null, null, false, false);
    }
  }

  private final int maxDepth;
  private final @Nullable Consumer<Class<?>> witness;

  private KeyHasher(int maxDepth, @Nullable Consumer<Class<?>> witness) {
    this.witness = witness;
    this.maxDepth = maxDepth;
  }

  static long ofLong(long key) {
    return word(LONG, key);
  }

  static long of(Object key) {
    try {
      return WHOLE.hash(key, 0);
    } catch (TooDeepException e) {
      return TOP.hash(key, 0) | OPAQUE;
    }
  }

  /** Shows the classes whose shapes decide the hash of a key that is not opaque. */
  static void forEachClass(Object key, Consumer<Class<?>> witness) {
    new KeyHasher(MAX_DEPTH, witness).hash(key, 0);
  }

  static String describe(Class<?> type) {
    return SHAPES.get(type).name;
  }

  private long hash(@Nullable Object object, int depth) {
    if (depth > maxDepth) {
      return beyondLimit();
    } else if (object instanceof String string) {
      return text(string);
    } else if (object instanceof Long number) {
      return ofLong(number);
    } else if (object instanceof Integer number) {
      return word(INTEGER, number);
    } else if (object == null) {
      return NULL;
    }
    // A constant with a body has a class of its own, named by its position.
    Class<?> type =
        object instanceof Enum<?> constant ? constant.getDeclaringClass() : object.getClass();
    if (witness != null) {
      witness.accept(type);
    }
    return SHAPES.get(type).rule.hash(this, object, depth + 1);
  }

  private long beyondLimit() {
    if (maxDepth == MAX_DEPTH) {
      throw new TooDeepException();
    }
    return UNKNOWN;
  }

  /** Hashes as {@code Objects.deepEquals} compares: arrays by content, whatever their class. */
  private long hashDeeply(@Nullable Object object, int depth) {
    if (object == null || !object.getClass().isArray() || depth > maxDepth) {
      return hash(object, depth);
    } else if (object instanceof byte[] bytes) {
      return Hashes.bytes(ARRAY, bytes);
    } else if (object instanceof Object[] elements) {
      long hash = ARRAY;
      for (Object element : elements) {
        hash = part(hash, hashDeeply(element, depth + 1));
      }
      return word(hash, elements.length);
    }
    long hash = seed(object.getClass().getName());
    for (int i = 0; i < Array.getLength(object); i++) {
      hash = word(hash, hash(Array.get(object, i), depth));
    }
    return hash;
  }

  private long hashList(Object list, int depth) {
    long hash = LIST;
    for (Object element : (List<?>) list) {
      hash = part(hash, hash(element, depth));
    }
    return hash;
  }

  private long hashSet(Object set, int depth) {
    long total = 0;
    for (Object element : (Set<?>) set) {
      total = unordered(total, hash(element, depth));
    }
    return part(SET, total);
  }

  private long hashMap(Object map, int depth) {
    long total = 0;
    for (Map.Entry<?, ?> entry : ((Map<?, ?>) map).entrySet()) {
      long hash = part(MAP, hash(entry.getKey(), depth));
      total = unordered(total, part(hash, hash(entry.getValue(), depth)));
    }
    return part(MAP, total);
  }

  private static Shape shapeOf(Class<?> type) {
    if (type.isEnum()) {
      long seed = seed(type.getName());
      return new Shape(
          "enum", (hasher, constant, depth) -> word(seed, text(((Enum<?>) constant).name())));
    }
    // A subclass that inherits equals is equal to its superclass; one that overrides it is unknown.
    Class<?> owner = declarerOfEquals(type);
    ToLongFunction<Object> leaf = LeafHashes.of(owner == Object.class ? type : owner);
    if (leaf != null) {
      return new Shape(owner.getName(), (hasher, value, depth) -> leaf.applyAsLong(value));
    }
    FrameworkKey key = FrameworkKey.of(owner);
    if (key != null) {
      return byFields(owner, Arrays.copyOf(key.fields, key.compared), key.comparesArrays());
    }
    Field[] components = owner.isRecord() ? Fields.ofRecord(owner) : null;
    if (components != null && RecordEquals.isGenerated(owner)) {
      return byFields(owner, components, false);
    }
    if (owner != Object.class) {
      if (List.class.isAssignableFrom(type)) {
        return new Shape("list", KeyHasher::hashList);
      } else if (Set.class.isAssignableFrom(type)) {
        return new Shape("set", KeyHasher::hashSet);
      } else if (Map.class.isAssignableFrom(type)) {
        return new Shape("map", KeyHasher::hashMap);
      }
    }
    return new Shape("opaque", (hasher, unknown, depth) -> word(UNKNOWN, unknown.hashCode()));
  }

  private static Shape byFields(Class<?> type, Field[] fields, boolean comparesArrays) {
    long seed = seed(type.getName());
    Rule rule =
        (hasher, owner, depth) -> {
          long hash = seed;
          for (Field field : fields) {
            Object value = Fields.read(field, owner);
            hash =
                part(
                    hash,
                    comparesArrays ? hasher.hashDeeply(value, depth) : hasher.hash(value, depth));
          }
          return hash;
        };
    return new Shape(
        Arrays.stream(fields)
            .map(field -> field.getType().getName() + " " + field.getName())
            .collect(joining(", ", "(", ")")),
        rule);
  }

  private static Class<?> declarerOfEquals(Class<?> type) {
    try {
      return type.getMethod("equals", Object.class).getDeclaringClass();
    } catch (NoSuchMethodException | LinkageError e) {
      // Some method's signature names a class that is absent. Assume an equals of its own.
      return type;
    }
  }
}
