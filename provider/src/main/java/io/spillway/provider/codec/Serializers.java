package io.spillway.provider.codec;

import io.spillway.SpillwayConfiguration;
import io.spillway.provider.config.Resources;
import io.spillway.provider.config.UserClasses;
import io.spillway.spi.Serializer;
import io.spillway.tiers.codec.CodecException;
import io.spillway.tiers.codec.Codecs;
import io.spillway.tiers.codec.DictionaryLog;
import io.spillway.tiers.codec.ObjectFormat;
import java.io.IOException;
import java.util.function.Function;
import javax.cache.CacheException;

/** Turns a configuration's choice of serializer into codecs. */
public final class Serializers {
  private Serializers() {}

  /**
   * Returns the codecs for a resolved configuration.
   *
   * @param dictionaries gives the dictionary log, from a name for the serializer
   */
  public static Codecs codecs(
      SpillwayConfiguration<?, ?> config,
      ClassLoader loader,
      Resources resources,
      Function<String, DictionaryLog> dictionaries) {
    if (config.getSerializerFactory().isPresent()) {
      return custom(resources.create(config.getSerializerFactory().get()), loader, dictionaries);
    }
    String name = config.getSerializer().orElseThrow();
    try {
      return switch (name) {
        case "java" -> Codecs.java(loader, dictionaries.apply(name));
        case "fory" -> Codecs.fory(loader, dictionaries.apply(name));
        default -> custom(resources.create(() -> instantiate(name, loader)), loader, dictionaries);
      };
    } catch (CodecException e) {
      throw new CacheException(e.getMessage(), e);
    }
  }

  private static Serializer instantiate(String className, ClassLoader loader) {
    return UserClasses.instantiate(className, Serializer.class, loader, "serializer", "java, fory");
  }

  private static Codecs custom(
      Serializer serializer, ClassLoader loader, Function<String, DictionaryLog> dictionaries) {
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
        },
        dictionaries.apply(serializer.getClass().getName()));
  }
}
