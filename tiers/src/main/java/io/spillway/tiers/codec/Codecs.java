package io.spillway.tiers.codec;

/** The codecs of one cache. Keys always use Java serialization, whatever the values use. */
public final class Codecs {
  private final KeyCodec keys;
  private final Marshaller values;

  private Codecs(ClassLoader loader, ObjectFormat keyFormat, ObjectFormat valueFormat) {
    this.keys = new KeyCodec(new Marshaller(keyFormat, loader));
    this.values = new Marshaller(valueFormat, loader);
  }

  /** Returns codecs that use Java serialization. */
  public static Codecs java(ClassLoader loader) {
    JavaFormat java = new JavaFormat();
    return new Codecs(loader, java, java);
  }

  /** Returns codecs that give the format every value that has no built-in codec. */
  public static Codecs custom(ClassLoader loader, ObjectFormat format) {
    return new Codecs(loader, new JavaFormat(), format);
  }

  /** Returns the codec for keys. */
  public KeyCodec keys() {
    return keys;
  }

  /** Returns a codec for values, which isolates the cache from its callers if {@code byValue}. */
  public ValueCodec values(boolean byValue) {
    return new ValueCodec(values, byValue);
  }
}
