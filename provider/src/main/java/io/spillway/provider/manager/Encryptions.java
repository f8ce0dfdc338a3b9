package io.spillway.provider.manager;

import io.spillway.device.Encryptor;
import io.spillway.device.volume.Encryption;
import io.spillway.provider.settings.VolumeSettings;
import io.spillway.spi.DeviceEncryptor;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import javax.cache.CacheException;

/** Turns the settings' choice of encryption into the real thing. */
final class Encryptions {
  private Encryptions() {}

  static Encryption of(VolumeSettings volume, ClassLoader loader) throws IOException {
    Path keyFile = volume.keyFile();
    if (keyFile != null) {
      return Encryption.withKeyFile(keyFile);
    }
    return switch (volume.encryption()) {
      case VolumeSettings.NO_ENCRYPTION -> Encryption.NONE;
      case VolumeSettings.RANDOM_KEY -> Encryption.withRandomKey();
      default -> custom(volume.encryption(), loader);
    };
  }

  private static Encryption custom(String className, ClassLoader loader) {
    String problem = "Cannot use spillway.flash.encryption=" + className + ": ";
    try {
      Class<?> type = Class.forName(className, false, loader);
      return Encryption.with(
          new Adapter(type.asSubclass(DeviceEncryptor.class).getConstructor().newInstance()));
    } catch (InvocationTargetException e) {
      throw new CacheException(problem + "its constructor threw " + e.getCause(), e);
    } catch (ReflectiveOperationException | ClassCastException | LinkageError e) {
      throw new CacheException(
          problem
              + "it must be none, random-key, or a public class that implements "
              + DeviceEncryptor.class.getName()
              + " and has a public constructor without arguments",
          e);
    } catch (GeneralSecurityException | RuntimeException e) {
      throw new CacheException(problem + e, e);
    }
  }

  private record Adapter(DeviceEncryptor users) implements Encryptor {
    @Override
    public void encrypt(long offset, ByteBuffer blocks) throws GeneralSecurityException {
      users.encrypt(offset, blocks);
    }

    @Override
    public void decrypt(long offset, ByteBuffer blocks) throws GeneralSecurityException {
      users.decrypt(offset, blocks);
    }
  }
}
