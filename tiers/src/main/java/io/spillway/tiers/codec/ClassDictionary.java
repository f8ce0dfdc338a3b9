package io.spillway.tiers.codec;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.OutputStream;
import java.io.StreamCorruptedException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Gives each class descriptor of Java serialization a small id, so that it is written and parsed
 * once instead of in every object.
 *
 * <p>An id stands for the descriptor as it was written, not for the class. A changed class gets a
 * new id, and the JDK compares old objects' descriptors with it exactly as it would in a plain
 * stream.
 */
final class ClassDictionary {
  /** The id of a descriptor that is not in the dictionary. */
  static final int NONE = 0xFFFF;

  static final int MAX_DESCRIPTORS = 4096;
  private static final int MAX_BYTES = 2 << 20;

  /** A descriptor, parsed and resolved on first use. Threads that race get equivalent results. */
  static final class Entry {
    private final byte[] bytes;
    private volatile @Nullable ObjectStreamClass descriptor;
    private volatile @Nullable Class<?> type;

    private Entry(byte[] bytes) {
      this.bytes = bytes;
    }

    ObjectStreamClass descriptor() throws IOException, ClassNotFoundException {
      ObjectStreamClass parsed = descriptor;
      if (parsed == null) {
        parsed = new DescriptorReader(new ByteArrayInputStream(bytes)).parse();
        descriptor = parsed;
      }
      return parsed;
    }

    Class<?> resolve(ClassLoader loader) throws IOException, ClassNotFoundException {
      Class<?> resolved = type;
      if (resolved == null) {
        resolved = load(descriptor().getName(), loader);
        type = resolved;
      }
      return resolved;
    }
  }

  private static final List<Class<?>> PRIMITIVES =
      List.of(
          boolean.class,
          byte.class,
          char.class,
          short.class,
          int.class,
          long.class,
          float.class,
          double.class,
          void.class);

  private final DictionaryLog log;
  private final List<Entry> entries = new CopyOnWriteArrayList<>();

  /** Holds only Integers, so it pins neither the classes nor this library. */
  private final ClassValue<Integer> idsByClass =
      new ClassValue<>() {
        @Override
        protected Integer computeValue(Class<?> type) {
          return register(ObjectStreamClass.lookupAny(type));
        }
      };

  // The lock guards the three fields below it, and additions to entries.
  private final ReentrantLock lock = new ReentrantLock();
  private final Map<ByteBuffer, Integer> idsByBytes = new HashMap<>();
  private long totalBytes;
  private boolean logFailed;

  ClassDictionary(DictionaryLog log) {
    this.log = log;
    log.earlier().forEach(this::add);
  }

  /** Returns the id of a descriptor, or {@link #NONE} if it has to be written in full. */
  @SuppressWarnings("ReferenceEquality")
  int idOf(ObjectStreamClass descriptor) {
    Class<?> type = descriptor.forClass();
    // An object may hold a descriptor that was read from some stream, and is not the local one.
    return type != null && descriptor == ObjectStreamClass.lookupAny(type)
        ? idsByClass.get(type)
        : NONE;
  }

  Entry get(int id) throws StreamCorruptedException {
    if (id >= entries.size()) {
      throw new StreamCorruptedException("Unknown class descriptor " + id);
    }
    return entries.get(id);
  }

  static Class<?> load(String name, ClassLoader loader) throws ClassNotFoundException {
    for (Class<?> primitive : PRIMITIVES) {
      if (primitive.getName().equals(name)) {
        return primitive;
      }
    }
    return Class.forName(name, false, loader);
  }

  private int register(ObjectStreamClass descriptor) {
    ByteSink sink = new ByteSink();
    try (DescriptorWriter out = new DescriptorWriter(sink)) {
      out.describe(descriptor);
    } catch (IOException e) {
      throw CodecException.of("Cannot describe " + descriptor.getName(), e);
    }
    return register(sink.toByteArray());
  }

  private int register(byte[] bytes) {
    lock.lock();
    try {
      Integer known = idsByBytes.get(ByteBuffer.wrap(bytes));
      if (known != null) {
        return known;
      }
      if (logFailed || entries.size() >= MAX_DESCRIPTORS || totalBytes + bytes.length > MAX_BYTES) {
        return NONE;
      }
      log.append(bytes);
      return add(bytes);
    } catch (IOException | RuntimeException e) {
      // The log may or may not have kept it, so the next id is in doubt.
      logFailed = true;
      return NONE;
    } finally {
      lock.unlock();
    }
  }

  private int add(byte[] bytes) {
    int id = entries.size();
    entries.add(new Entry(bytes));
    idsByBytes.put(ByteBuffer.wrap(bytes), id);
    totalBytes += bytes.length;
    return id;
  }

  private static final class DescriptorWriter extends ObjectOutputStream {
    DescriptorWriter(OutputStream out) throws IOException {
      super(out);
    }

    void describe(ObjectStreamClass descriptor) throws IOException {
      writeClassDescriptor(descriptor);
    }
  }

  private static final class DescriptorReader extends ObjectInputStream {
    DescriptorReader(InputStream in) throws IOException {
      super(in);
    }

    ObjectStreamClass parse() throws IOException, ClassNotFoundException {
      return readClassDescriptor();
    }
  }
}
