package io.spillway.device.volume;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.spillway.device.AesXts;
import io.spillway.device.Device;
import io.spillway.device.EncryptedDevice;
import io.spillway.device.Encryptor;
import java.io.FileInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.UUID;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/** Where the key of a volume comes from, if it has one. */
public final class Encryption {
  public static final Encryption NONE = new Encryption(null);

  /** The key check of a volume in clear. Every other is odd. */
  static final long IN_CLEAR = 0;

  private static final int MIN_SECRET_BYTES = 32;
  private static final int MAX_SECRET_BYTES = 4096;

  /** Beyond any device, so that the key check shares its tweak with no data. */
  private static final long KEY_CHECK_OFFSET = 1L << 62;

  private interface Source {
    Encryptor forVolume(UUID volume) throws GeneralSecurityException;
  }

  private final @Nullable Source source;

  private Encryption(@Nullable Source source) {
    this.source = source;
  }

  /** AES under the secret in a file. Line ends after it do not count: editors add and drop them. */
  public static Encryption withKeyFile(Path file) throws IOException {
    byte[] secret;
    try (var in = new FileInputStream(file.toFile())) {
      secret = in.readNBytes(MAX_SECRET_BYTES + 1);
    } catch (IOException e) {
      throw new IOException("Cannot read the key file " + e.getMessage(), e);
    }
    if (secret.length < MIN_SECRET_BYTES || secret.length > MAX_SECRET_BYTES) {
      throw new IOException(
          "The key file %s must hold from %d to %d random bytes; make one with: openssl rand -hex 32"
              .formatted(file, MIN_SECRET_BYTES, MAX_SECRET_BYTES));
    }
    int length = secret.length;
    while (length > 0 && (secret[length - 1] == '\n' || secret[length - 1] == '\r')) {
      length--;
    }
    return aes(Arrays.copyOf(secret, length));
  }

  /** AES under a secret that ends with the process. */
  public static Encryption withRandomKey() {
    byte[] secret = new byte[MIN_SECRET_BYTES];
    new SecureRandom().nextBytes(secret);
    return aes(secret);
  }

  /** The user's own, once it has shown that it changes a block and can change it back. */
  public static Encryption with(Encryptor encryptor) throws GeneralSecurityException {
    ByteBuffer clear = sampleBlock(new UUID(0, 0));
    ByteBuffer block = sampleBlock(new UUID(0, 0));
    encryptor.encrypt(KEY_CHECK_OFFSET, block.slice());
    if (block.equals(clear)) {
      throw new GeneralSecurityException("encrypt leaves a block as it was");
    }
    encryptor.decrypt(KEY_CHECK_OFFSET, block.slice());
    if (!block.equals(clear)) {
      throw new GeneralSecurityException("decrypt does not undo encrypt");
    }
    return new Encryption(volume -> encryptor);
  }

  /** Returns the device, encrypted if there is a key. */
  public Device wrap(Device device, Label label) throws IOException {
    try {
      return source == null ? device : new EncryptedDevice(device, source.forVolume(label.id()));
    } catch (GeneralSecurityException e) {
      throw new IOException("Cannot encrypt: " + e, e);
    }
  }

  /** A digest of a known block's ciphertext, which tells keys apart and gives none away. */
  long keyCheck(UUID volume) throws IOException {
    if (source == null) {
      return IN_CLEAR;
    }
    try {
      ByteBuffer block = sampleBlock(volume);
      source.forVolume(volume).encrypt(KEY_CHECK_OFFSET, block.slice());
      MessageDigest sha = MessageDigest.getInstance("SHA-256");
      sha.update(block);
      return ByteBuffer.wrap(sha.digest()).getLong() | 1;
    } catch (GeneralSecurityException e) {
      throw new IOException("Cannot encrypt: " + e, e);
    }
  }

  /** HKDF's extract step, salted so that no two volumes share a key, even if they share a file. */
  private static Encryption aes(byte[] secret) {
    return new Encryption(
        volume -> {
          Mac mac = Mac.getInstance("HmacSHA512");
          mac.init(new SecretKeySpec(volume.toString().getBytes(US_ASCII), "HmacSHA512"));
          return new AesXts(mac.doFinal(secret));
        });
  }

  private static ByteBuffer sampleBlock(UUID volume) {
    return ByteBuffer.allocate(Encryptor.BLOCK_BYTES).put(0, volume.toString().getBytes(US_ASCII));
  }
}
