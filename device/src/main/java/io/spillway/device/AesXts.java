package io.spillway.device;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import javax.crypto.Cipher;
import javax.crypto.spec.SecretKeySpec;

/**
 * XTS-AES-256 of IEEE 1619, with a block's number as its tweak.
 *
 * <p>The JDK has no XTS, but XTS is ECB between two XORs with one mask. So the masks of several
 * blocks are laid out first, and a single ECB call keeps the CPU's AES instructions busy.
 */
public final class AesXts implements Encryptor {
  public static final int KEY_BYTES = 64;

  private static final int AES_BYTES = 16;
  private static final int BATCH_BYTES = 8 * BLOCK_BYTES;
  private static final int MAX_IDLE_WORKERS = 64;

  /** What a bit that is carried out of 128 stands for: x^7 + x^2 + x + 1. */
  private static final long REDUCTION = 0x87;

  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, LITTLE_ENDIAN);

  private final SecretKeySpec dataKey;
  private final SecretKeySpec tweakKey;
  private final Idle<Worker> idle = new Idle<>(MAX_IDLE_WORKERS);

  /** Takes the data key followed by the tweak key. */
  public AesXts(byte[] key) {
    if (key.length != KEY_BYTES) {
      throw new IllegalArgumentException("An XTS key has 64 bytes, not " + key.length);
    }
    dataKey = new SecretKeySpec(key, 0, KEY_BYTES / 2, "AES");
    tweakKey = new SecretKeySpec(key, KEY_BYTES / 2, KEY_BYTES / 2, "AES");
  }

  @Override
  public void encrypt(long offset, ByteBuffer blocks) throws GeneralSecurityException {
    transform(offset, blocks, /* encrypt= */ true);
  }

  @Override
  public void decrypt(long offset, ByteBuffer blocks) throws GeneralSecurityException {
    transform(offset, blocks, /* encrypt= */ false);
  }

  private void transform(long offset, ByteBuffer blocks, boolean encrypt)
      throws GeneralSecurityException {
    Worker found = idle.take();
    Worker worker = found != null ? found : new Worker();
    Cipher cipher = encrypt ? worker.encrypting : worker.decrypting;
    for (int done = 0; done < blocks.remaining(); done += BATCH_BYTES) {
      int length = Math.min(BATCH_BYTES, blocks.remaining() - done);
      worker.layOutMasks((offset + done) / BLOCK_BYTES, length / BLOCK_BYTES);
      worker.apply(cipher, blocks, blocks.position() + done, length);
    }
    idle.putBack(worker);
  }

  /** Ciphers and scratch space for one thread at a time. */
  private final class Worker {
    final Cipher encrypting = ecb(Cipher.ENCRYPT_MODE, dataKey);
    final Cipher decrypting = ecb(Cipher.DECRYPT_MODE, dataKey);
    private final Cipher tweaking = ecb(Cipher.ENCRYPT_MODE, tweakKey);
    private final long[] masks = new long[BATCH_BYTES / Long.BYTES];

    // Two arrays, since a cipher that works in place first copies its input to a new one.
    private final byte[] in = new byte[BATCH_BYTES];
    private final byte[] out = new byte[BATCH_BYTES];

    Worker() throws GeneralSecurityException {}

    void layOutMasks(long firstBlock, int count) throws GeneralSecurityException {
      for (int block = 0; block < count; block++) {
        LONGS.set(in, block * AES_BYTES, firstBlock + block);
        LONGS.set(in, block * AES_BYTES + Long.BYTES, 0L);
      }
      tweaking.doFinal(in, 0, count * AES_BYTES, out, 0);
      for (int block = 0, at = 0; block < count; block++) {
        long low = (long) LONGS.get(out, block * AES_BYTES);
        long high = (long) LONGS.get(out, block * AES_BYTES + Long.BYTES);
        for (int i = 0; i < BLOCK_BYTES / AES_BYTES; i++) {
          masks[at++] = low;
          masks[at++] = high;
          long carried = (high >> 63) & REDUCTION;
          high = (high << 1) | (low >>> 63);
          low = (low << 1) ^ carried;
        }
      }
    }

    void apply(Cipher cipher, ByteBuffer buffer, int at, int length)
        throws GeneralSecurityException {
      buffer.get(at, in, 0, length);
      mask(in, length);
      cipher.doFinal(in, 0, length, out, 0);
      mask(out, length);
      buffer.put(at, out, 0, length);
    }

    private void mask(byte[] bytes, int length) {
      for (int i = 0; i < length / Long.BYTES; i++) {
        LONGS.set(bytes, i * Long.BYTES, (long) LONGS.get(bytes, i * Long.BYTES) ^ masks[i]);
      }
    }
  }

  @SuppressWarnings("InsecureCryptoUsage") // the bare block cipher, which XTS is built from
  private static Cipher ecb(int mode, SecretKeySpec key) throws GeneralSecurityException {
    Cipher cipher = Cipher.getInstance("AES/ECB/NoPadding");
    cipher.init(mode, key);
    return cipher;
  }
}
