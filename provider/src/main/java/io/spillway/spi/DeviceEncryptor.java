package io.spillway.spi;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;

/**
 * Encrypts flash with a cipher or a key of your own. Name the class in {@code
 * spillway.flash.encryption}; it needs a public constructor without arguments.
 *
 * <p>Each call changes, in place, the bytes from the buffer's position to its limit: one or more
 * whole blocks of {@link #BLOCK_BYTES}. A block's ciphertext must depend on nothing but the key,
 * its bytes and its offset, since it is read back in other company than it was written in. Blocks
 * are rewritten, so a stream cipher such as CTR or GCM with the offset as its nonce is not safe.
 *
 * <p>One instance serves a manager, from many threads at once, and must not block. It is never
 * closed. An exception counts as an I/O error, and so as a miss. To recognize a key again, the
 * manager has a block at an offset beyond any device encrypted when it opens.
 */
public interface DeviceEncryptor {
  /** The size of a block. Every offset is a multiple of it. */
  int BLOCK_BYTES = 512;

  /**
   * Encrypts blocks that are about to be written.
   *
   * @param offset where on the device the first block lies, in bytes
   */
  void encrypt(long offset, ByteBuffer blocks) throws GeneralSecurityException;

  /**
   * Decrypts blocks that have been read. They may be damaged, which a later checksum finds.
   *
   * @param offset where on the device the first block lies, in bytes
   */
  void decrypt(long offset, ByteBuffer blocks) throws GeneralSecurityException;
}
