package io.spillway.tiers.codec;

import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import org.jspecify.annotations.Nullable;

/**
 * Java serialization with no stream header, and with a two-byte id from a {@link ClassDictionary}
 * in place of each class descriptor. Everything else is the JDK's own work, so all of a class's
 * hooks and the JVM's serial filter apply.
 */
final class JavaFormat implements ObjectFormat {
  private final ClassDictionary dictionary;

  JavaFormat(DictionaryLog log) {
    this.dictionary = new ClassDictionary(log);
  }

  @Override
  public byte[] toBytes(Object object) throws IOException {
    ByteSink sink = new ByteSink();
    try (Writer out = new Writer(sink)) {
      out.writeObject(object);
    }
    return sink.toByteArray();
  }

  @Override
  public Object fromBytes(byte[] bytes, ClassLoader loader)
      throws IOException, ClassNotFoundException {
    return new Reader(bytes, loader).readObject();
  }

  private final class Writer extends ObjectOutputStream {
    Writer(ByteSink sink) throws IOException {
      super(sink);
    }

    @Override
    protected void writeStreamHeader() {}

    @Override
    protected void writeClassDescriptor(ObjectStreamClass descriptor) throws IOException {
      int id = dictionary.idOf(descriptor);
      writeShort(id);
      if (id == ClassDictionary.NONE) {
        super.writeClassDescriptor(descriptor);
      }
    }
  }

  private final class Reader extends ObjectInputStream {
    private final ClassLoader loader;

    /** The stream resolves each descriptor straight after reading it. */
    private ClassDictionary.@Nullable Entry lastRead;

    Reader(byte[] bytes, ClassLoader loader) throws IOException {
      super(new Source(bytes));
      this.loader = loader;
    }

    @Override
    protected void readStreamHeader() {}

    @Override
    protected ObjectStreamClass readClassDescriptor() throws IOException, ClassNotFoundException {
      int id = readUnsignedShort();
      lastRead = id == ClassDictionary.NONE ? null : dictionary.get(id);
      return lastRead == null ? super.readClassDescriptor() : lastRead.descriptor();
    }

    @Override
    protected Class<?> resolveClass(ObjectStreamClass descriptor)
        throws IOException, ClassNotFoundException {
      return lastRead == null
          ? ClassDictionary.load(descriptor.getName(), loader)
          : lastRead.resolve(loader);
    }

    @Override
    @SuppressWarnings("deprecation") // The stream needs the class, not an instance.
    protected Class<?> resolveProxyClass(String[] names) throws ClassNotFoundException {
      Class<?>[] interfaces = new Class<?>[names.length];
      ClassLoader definer = loader;
      for (int i = 0; i < names.length; i++) {
        interfaces[i] = Class.forName(names[i], false, loader);
        if (!Modifier.isPublic(interfaces[i].getModifiers())) {
          definer = interfaces[i].getClassLoader();
        }
      }
      return Proxy.getProxyClass(definer, interfaces);
    }
  }

  /** A {@code ByteArrayInputStream} that does not take a lock for every byte. */
  private static final class Source extends InputStream {
    private final byte[] bytes;
    private int position;

    Source(byte[] bytes) {
      this.bytes = bytes;
    }

    @Override
    public int read() {
      return position < bytes.length ? bytes[position++] & 0xFF : -1;
    }

    @Override
    public int read(byte[] target, int offset, int length) {
      int count = Math.min(length, available());
      System.arraycopy(bytes, position, target, offset, count);
      position += count;
      return count == 0 && length > 0 ? -1 : count;
    }

    @Override
    public int available() {
      return bytes.length - position;
    }
  }
}
