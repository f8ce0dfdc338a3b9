package io.spillway.device;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;

/**
 * Encrypts whole blocks in place, from any number of threads. Each call takes the bytes from the
 * buffer's position to its limit, and the offset of the first on the device.
 */
public interface Encryptor {
  /** A sector, so that a small entry in the page cache costs little to read. */
  int BLOCK_BYTES = 512;

  void encrypt(long offset, ByteBuffer blocks) throws GeneralSecurityException;

  void decrypt(long offset, ByteBuffer blocks) throws GeneralSecurityException;
}
