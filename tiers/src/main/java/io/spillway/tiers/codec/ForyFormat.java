package io.spillway.tiers.codec;

import io.spillway.device.ThreadStripe;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Function;
import org.apache.fory.Fory;
import org.apache.fory.ThreadSafeFory;
import org.apache.fory.config.ForyBuilder;
import org.jspecify.annotations.Nullable;

/**
 * Serialization by Apache Fory. No other class may name Fory's, since its jar is optional.
 *
 * <p>By-value copies are read from bytes too. Fory's own {@code copy} is barely faster, but ignores
 * {@code readResolve} and refuses some classes that Fory can serialize.
 */
final class ForyFormat implements ObjectFormat {
  private static final int STRIPES = Math.min(16, 2 * Runtime.getRuntime().availableProcessors());

  /** Keeps the stripes two cache lines apart. */
  private static final int STRIDE = 32;

  private static final Object TAKEN = new Object();

  private final ClassLoader loader;

  /**
   * An instance for each stripe of threads, built on first use. Fory's pool keeps its own side by
   * side, and two threads then spend up to half their time on that cache line.
   */
  private final AtomicReferenceArray<@Nullable Object> stripes =
      new AtomicReferenceArray<>((STRIPES + 1) * STRIDE);

  /** For those who find their stripe's taken. Threads that race build equivalent pools. */
  private volatile @Nullable ThreadSafeFory pool;

  ForyFormat(ClassLoader loader) {
    this.loader = loader;
  }

  private ThreadSafeFory pool() {
    ThreadSafeFory fory = pool;
    if (fory == null) {
      fory = builder().buildThreadSafeFory();
      pool = fory;
    }
    return fory;
  }

  private ForyBuilder builder() {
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
        .serializeEnumByName(true);
  }

  @Override
  public byte[] toBytes(Object object) {
    return use(fory -> fory.serialize(object));
  }

  @Override
  public Object fromBytes(byte[] bytes, ClassLoader loader) {
    return use(fory -> fory.deserialize(bytes));
  }

  private <T> T use(Function<Fory, T> task) {
    int slot = (1 + ThreadStripe.of(STRIPES)) * STRIDE;
    Object own = stripes.getAndSet(slot, TAKEN);
    if (own == TAKEN) {
      return pool().execute(task);
    }
    try {
      own = own == null ? builder().build() : own;
      return task.apply((Fory) own);
    } finally {
      stripes.setRelease(slot, own);
    }
  }
}
