package io.spillway.tiers.codec;

import org.apache.fory.Fory;
import org.apache.fory.ThreadSafeFory;
import org.jspecify.annotations.Nullable;

/**
 * Serialization by Apache Fory. No other class may name Fory's, since its jar is optional.
 *
 * <p>By-value copies are read from bytes too. Fory's own {@code copy} is barely faster, but ignores
 * {@code readResolve} and refuses some classes that Fory can serialize.
 */
final class ForyFormat implements ObjectFormat {
  private final ClassLoader loader;

  /** Built on first use, to keep idle caches cheap. Threads that race build equivalent pools. */
  private volatile @Nullable ThreadSafeFory pool;

  ForyFormat(ClassLoader loader) {
    this.loader = loader;
  }

  private ThreadSafeFory fory() {
    ThreadSafeFory fory = pool;
    if (fory == null) {
      fory = build();
      pool = fory;
    }
    return fory;
  }

  private ThreadSafeFory build() {
    return Fory.builder()
        .withXlang(false)
        .withClassLoader(loader)
        // The only bytes read are those that this cache wrote, so any class is welcome.
        .requireClassRegistration(false)
        .withTypeChecker((resolver, className) -> true)
        .suppressClassRegistrationWarnings(true)
        // Shared references and cycles survive, as they do in Java serialization.
        .withRefTracking(true)
        // Fields are described in the bytes, so a class that changed is not misread.
        .withCompatible(true)
        .withDeserializeUnknownClass(false)
        .serializeEnumByName(true)
        .buildThreadSafeFory();
  }

  @Override
  public byte[] toBytes(Object object) {
    return fory().serialize(object);
  }

  @Override
  public Object fromBytes(byte[] bytes, ClassLoader loader) {
    return fory().deserialize(bytes);
  }
}
