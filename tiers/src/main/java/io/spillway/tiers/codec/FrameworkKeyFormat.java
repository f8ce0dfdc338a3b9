package io.spillway.tiers.codec;

import java.io.Serializable;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Writes Spring's and Hibernate's immutable keys field by field, and reads them back through their
 * constructors, at a fraction of the cost of Java serialization.
 *
 * <pre>
 * | FRAMEWORK_KEY | kind (1)         | part for each constructor argument |
 * | ARRAY         | element type (1) | part for each element              |
 *
 * part: | length (4) | an ARRAY or any key's record; nothing for null |
 * </pre>
 */
final class FrameworkKeyFormat {
  private static final List<Class<?>> ELEMENT_TYPES =
      List.of(Object.class, Serializable.class, String.class);
  private static final int PARTS_AT = 2;

  private final KeyCodec keys;
  private final ClassLoader loader;
  private final Map<Integer, FrameworkKey> loaded = new ConcurrentHashMap<>();

  FrameworkKeyFormat(KeyCodec keys, ClassLoader loader) {
    this.keys = keys;
    this.loader = loader;
  }

  /** Writes a record, or nothing if this is no framework key, or could be cyclic. */
  boolean tryWrite(Object key, ByteSink out) {
    FrameworkKey shape = FrameworkKey.of(key.getClass());
    if (shape == null || !KeyCodec.isImmutable(key)) {
      return false;
    }
    out.write(Builtins.FRAMEWORK_KEY);
    out.write(shape.kind.id);
    for (Field field : shape.fields) {
      writePart(Fields.read(field, key), out);
    }
    return true;
  }

  private void writePart(@Nullable Object part, ByteSink out) {
    int lengthAt = out.size();
    out.writeInt(0);
    if (part instanceof Object[] array
        && ELEMENT_TYPES.contains(array.getClass().getComponentType())) {
      out.write(Builtins.ARRAY);
      out.write(ELEMENT_TYPES.indexOf(array.getClass().getComponentType()));
      for (Object element : array) {
        writePart(element, out);
      }
    } else if (part != null) {
      keys.encode(part, out);
    }
    out.setInt(lengthAt, out.size() - lengthAt - Integer.BYTES);
  }

  Object read(ByteBuffer in) throws ReflectiveOperationException {
    int id = in.get(in.position() + 1);
    FrameworkKey shape = loaded.get(id);
    if (shape == null) {
      shape = load(id);
      loaded.put(id, shape);
    }
    return shape.create(readParts(in, Object.class));
  }

  private @Nullable Object[] readParts(ByteBuffer in, Class<?> elementType) {
    int at = in.position() + PARTS_AT;
    int count = 0;
    for (int next = at; next < in.limit(); next += Integer.BYTES + partBytes(in, next)) {
      count++;
    }
    @Nullable Object[] parts = (Object[]) Array.newInstance(elementType, count);
    for (int i = 0; i < count; i++) {
      int length = partBytes(in, at);
      parts[i] = length == 0 ? null : readPart(in.slice(at + Integer.BYTES, length));
      at += Integer.BYTES + length;
    }
    return parts;
  }

  private Object readPart(ByteBuffer part) {
    return Builtins.tag(part) == Builtins.ARRAY
        ? readParts(part, ELEMENT_TYPES.get(part.get(1)))
        : keys.decode(part);
  }

  private static int partBytes(ByteBuffer in, int at) {
    int length = Builtins.intAt(in, at);
    if (length < 0 || length > in.limit() - at - Integer.BYTES) {
      throw Builtins.malformed(in);
    }
    return length;
  }

  private FrameworkKey load(int id) throws ClassNotFoundException {
    for (FrameworkKey.Kind kind : FrameworkKey.Kind.values()) {
      if (kind.id == id) {
        FrameworkKey shape = FrameworkKey.of(Class.forName(kind.className, false, loader));
        if (shape == null) {
          throw new CodecException(kind.className + " has changed since this key was stored");
        }
        return shape;
      }
    }
    throw new CodecException("Cannot read a framework key of unknown kind " + id);
  }
}
