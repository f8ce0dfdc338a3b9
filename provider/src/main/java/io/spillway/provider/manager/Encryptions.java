package io.spillway.provider.manager;

import io.spillway.device.Encryptor;
import io.spillway.device.volume.Encryption;
import io.spillway.provider.config.UserClasses;
import io.spillway.provider.settings.VolumeSettings;
import io.spillway.spi.DeviceEncryptor;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import javax.cache.CacheException;

/** Turns the settings' choice of encryption into the real thing. */
final class Encryptions {
  private static final String SETTING = "spillway.flash.encryption";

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
    DeviceEncryptor users =
        UserClasses.instantiate(
            className, DeviceEncryptor.class, loader, SETTING, "none, random-key");
    try {
      return Encryption.with(new Adapter(users));
    } catch (GeneralSecurityException | RuntimeException e) {
      throw new CacheException("Cannot use %s '%s': %s".formatted(SETTING, className, e), e);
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
