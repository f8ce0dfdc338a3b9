package io.spillway.device;

import static io.spillway.device.Encryptor.BLOCK_BYTES;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;

/**
 * Encrypts each block on its way to another device. A stored block of zeros was never written, and
 * is not decrypted. An encryptor that throws is a fault of the medium.
 */
public final class EncryptedDevice extends Wrapper {
  /** The most that the pool lends at once. */
  private static final int MAX_PIECE_BYTES = 1 << 20;

  private final Encryptor encryptor;

  public EncryptedDevice(Device inner, Encryptor encryptor) {
    super(inner, BLOCK_BYTES);
    this.encryptor = encryptor;
  }

  @Override
  protected void readMedium(long offset, ByteBuffer dst) throws IOException {
    ByteBuffer stored = dst.slice(dst.position(), within(offset, dst.remaining()));
    super.readMedium(offset, dst);
    decrypt(offset, stored);
  }

  @Override
  protected boolean startRead(long offset, int length, ReadCallback callback) {
    return super.startRead(offset, length, new Decrypting(offset, callback));
  }

  @Override
  protected void writeMedium(long offset, ByteBuffer src, Placement placement) throws IOException {
    ByteBuffer copy = BufferPool.acquire(Math.min(src.remaining(), MAX_PIECE_BYTES));
    try {
      for (long at = offset; src.hasRemaining(); ) {
        int piece = Math.min(src.remaining(), MAX_PIECE_BYTES);
        copy.clear().limit(piece).put(0, src, src.position(), piece);
        encrypt(at, copy.slice());
        inner.write(at, copy, placement);
        src.position(src.position() + piece);
        at += piece;
      }
    } finally {
      BufferPool.release(copy);
    }
  }

  private void encrypt(long offset, ByteBuffer blocks) throws IOException {
    try {
      encryptor.encrypt(offset, blocks);
    } catch (GeneralSecurityException | RuntimeException | LinkageError e) {
      throw new IOException("Cannot encrypt: " + e, e);
    }
  }

  /** Decrypts each run of blocks that have been written. */
  private void decrypt(long offset, ByteBuffer stored) throws IOException {
    try {
      for (int from = 0, to = 0; from < stored.limit(); to += BLOCK_BYTES, from = to) {
        while (to + BLOCK_BYTES <= stored.limit() && isWritten(stored, to)) {
          to += BLOCK_BYTES;
        }
        if (to > from) {
          encryptor.decrypt(offset + from, stored.slice(from, to - from));
        }
      }
    } catch (GeneralSecurityException | RuntimeException | LinkageError e) {
      throw new IOException("Cannot decrypt: " + e, e);
    }
  }

  private static boolean isWritten(ByteBuffer stored, int block) {
    for (int at = block; at < block + BLOCK_BYTES; at += Long.BYTES) {
      if (stored.getLong(at) != 0) {
        return true;
      }
    }
    return false;
  }

  private final class Decrypting implements ReadCallback {
    private final long offset;
    private final ReadCallback callback;

    Decrypting(long offset, ReadCallback callback) {
      this.offset = offset;
      this.callback = callback;
    }

    @Override
    public void completed(ByteBuffer bytes) {
      try {
        decrypt(offset, bytes);
      } catch (IOException e) {
        callback.failed(e);
        return;
      }
      callback.completed(bytes);
    }

    @Override
    public void failed(IOException cause) {
      callback.failed(cause);
    }
  }
}
