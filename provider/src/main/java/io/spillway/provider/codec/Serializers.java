package io.spillway.provider.codec;

import io.spillway.SpillwayConfiguration;
import io.spillway.provider.config.Resources;
import io.spillway.spi.Serializer;
import io.spillway.tiers.codec.CodecException;
import io.spillway.tiers.codec.Codecs;
import io.spillway.tiers.codec.ObjectFormat;
import java.io.IOException;
import javax.cache.CacheException;

/** Turns a configuration's choice of serializer into codecs. */
public final class Serializers {
  private Serializers() {}

  /** Returns the codecs for a resolved configuration. */
  public static Codecs codecs(
      SpillwayConfiguration<?, ?> config, ClassLoader loader, Resources resources) {
    if (config.getSerializerFactory().isPresent()) {
      return custom(resources.create(config.getSerializerFactory().get()), loader);
    }
    String name = config.getSerializer().orElseThrow();
    try {
      return switch (name) {
        case "java" -> Codecs.java(loader);
        case "fory" -> Codecs.fory(loader);
        default -> custom(resources.create(() -> instantiate(name, loader)), loader);
      };
    } catch (CodecException e) {
      throw new CacheException(e.getMessage(), e);
    }
  }

  private static Serializer instantiate(String className, ClassLoader loader) {
    try {
      return Class.forName(className, false, loader)
          .asSubclass(Serializer.class)
          .getConstructor()
          .newInstance();
    } catch (ReflectiveOperationException | ClassCastException | LinkageError e) {
      throw new CacheException(
          "Cannot use serializer '"
              + className
              + "': it must be java, fory, or a public class that implements "
              + Serializer.class.getName()
              + " and has a public constructor without arguments",
          e);
    }
  }

  private static Codecs custom(Serializer serializer, ClassLoader loader) {
    return Codecs.custom(
        loader,
        new ObjectFormat() {
          @Override
          public byte[] toBytes(Object value) throws IOException {
            return serializer.serialize(value);
          }

          @Override
          public Object fromBytes(byte[] bytes, ClassLoader classes)
              throws IOException, ClassNotFoundException {
            return serializer.deserialize(bytes, classes);
          }
        });
  }
}
