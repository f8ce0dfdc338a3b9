package io.spillway.tiers.codec;

import java.io.IOException;

/** The codecs of one cache. Keys never go through Fory or a custom format. */
public final class Codecs {
  private final KeyCodec keys;
  private final BoundFormat values;

  private Codecs(ClassLoader loader, JavaFormat keyFormat, ObjectFormat valueFormat) {
    this.keys = new KeyCodec(new BoundFormat(keyFormat, loader));
    this.values = new BoundFormat(valueFormat, loader);
  }

  /** Returns codecs that use Java serialization, and whose bytes only they can read. */
  public static Codecs java(ClassLoader loader) {
    return java(loader, DictionaryLog.NONE);
  }

  /** Returns codecs that use Java serialization, and read what was written with the same log. */
  public static Codecs java(ClassLoader loader, DictionaryLog log) {
    JavaFormat java = new JavaFormat(log);
    return new Codecs(loader, java, java);
  }

  /**
   * Returns codecs that write and copy values with Apache Fory.
   *
   * @throws CodecException if Fory's jar is absent
   */
  public static Codecs fory(ClassLoader loader) {
    return fory(loader, DictionaryLog.NONE);
  }

  /** As {@link #fory(ClassLoader)}, with a log for the descriptors of the keys' classes. */
  public static Codecs fory(ClassLoader loader, DictionaryLog log) {
    try {
      Class<?> fory = Class.forName("org.apache.fory.Fory", false, Codecs.class.getClassLoader());
      Codecs.class.getModule().addReads(fory.getModule());
    } catch (ClassNotFoundException e) {
      throw new CodecException(
          "The fory serializer needs Apache Fory: add the dependency"
              + " org.apache.fory:fory-core:1.6.0");
    }
    return new Codecs(loader, new JavaFormat(log), new ForyFormat(loader));
  }

  /** Returns codecs that give the format every value that has no built-in codec. */
  public static Codecs custom(ClassLoader loader, ObjectFormat format) {
    return custom(loader, format, DictionaryLog.NONE);
  }

  /** As {@link #custom(ClassLoader, ObjectFormat)}, with a log for the keys' classes. */
  public static Codecs custom(ClassLoader loader, ObjectFormat format, DictionaryLog log) {
    return new Codecs(loader, new JavaFormat(log), new UnsharedBytes(format));
  }

  /** Returns the codec for keys. */
  public KeyCodec keys() {
    return keys;
  }

  /** Returns a codec for values, which isolates the cache from its callers if {@code byValue}. */
  public ValueCodec values(boolean byValue) {
    return new ValueCodec(values, byValue);
  }

  /** A user's format may hand out a value's own array, or build a value around the one it gets. */
  private record UnsharedBytes(ObjectFormat format) implements ObjectFormat {
    @Override
    public byte[] toBytes(Object object) throws IOException {
      return format.toBytes(object).clone();
    }

    @Override
    public Object fromBytes(byte[] bytes, ClassLoader loader)
        throws IOException, ClassNotFoundException {
      return format.fromBytes(bytes.clone(), loader);
    }
  }
}
