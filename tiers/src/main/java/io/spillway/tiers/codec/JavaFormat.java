package io.spillway.tiers.codec;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;

/** Java serialization through a given class loader. */
final class JavaFormat implements ObjectFormat {
  @Override
  public byte[] toBytes(Object object) throws IOException {
    ByteSink sink = new ByteSink();
    try (ObjectOutputStream out = new ObjectOutputStream(sink)) {
      out.writeObject(object);
    }
    return sink.toByteArray();
  }

  @Override
  public Object fromBytes(byte[] bytes, ClassLoader loader)
      throws IOException, ClassNotFoundException {
    try (ObjectInputStream in =
        new ObjectInputStream(new ByteArrayInputStream(bytes)) {
          @Override
          protected Class<?> resolveClass(ObjectStreamClass descriptor)
              throws IOException, ClassNotFoundException {
            try {
              return Class.forName(descriptor.getName(), false, loader);
            } catch (ClassNotFoundException e) {
              return super.resolveClass(descriptor);
            }
          }
        }) {
      return in.readObject();
    }
  }
}
