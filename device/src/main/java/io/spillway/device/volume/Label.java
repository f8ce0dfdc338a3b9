package io.spillway.device.volume;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.UUID;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * Says which volume a path belongs to, and where in it. A persistent directory keeps a copy, to say
 * which volume its checkpoint describes.
 *
 * <pre>
 * 0       16        20   36         40      44       48           52          60       64
 * | magic | version | id | position | paths | stripe | persistent | key check | CRC32C |
 * </pre>
 *
 * Numbers are little-endian. The magic, the version and the checksum stay where they are in every
 * version of the format.
 *
 * @param id new each time that the volume starts empty
 * @param paths 0 for the one file in a persistent directory
 */
public record Label(
    UUID id, int position, int paths, int stripeBytes, boolean persistent, long keyCheck) {

  /** One file in clear, which needs no label. */
  public static final Label PLAIN = new Label(new UUID(0, 0), 0, 0, 0, true, Encryption.IN_CLEAR);

  static final int BYTES = 64;

  private static final byte[] MAGIC = "SPILLWAYVOLUME!!".getBytes(US_ASCII);
  private static final int VERSION = 1;
  private static final int CHECKSUM_AT = BYTES - Integer.BYTES;

  /** Labels a new volume. */
  public static Label create(int paths, int stripeBytes, boolean persistent, Encryption encryption)
      throws IOException {
    UUID id = UUID.randomUUID();
    long keyCheck = encryption.keyCheck(id);
    return paths == 0 && keyCheck == Encryption.IN_CLEAR
        ? PLAIN
        : new Label(id, 0, paths, stripeBytes, persistent, keyCheck);
  }

  /**
   * Reads the label at the start of the bytes, or returns null if there is no intact one.
   *
   * @throws IOException if a later version of Spillway wrote it
   */
  public static @Nullable Label parse(byte[] bytes, Object where) throws IOException {
    ByteBuffer in = ByteBuffer.wrap(bytes).order(LITTLE_ENDIAN);
    if (bytes.length < BYTES
        || !Arrays.equals(bytes, 0, MAGIC.length, MAGIC, 0, MAGIC.length)
        || in.getInt(CHECKSUM_AT) != checksum(bytes)) {
      return null;
    }
    if (in.position(MAGIC.length).getInt() != VERSION) {
      throw new IOException(where + " has a newer format than this version of Spillway reads");
    }
    UUID id = new UUID(in.getLong(), in.getLong());
    return new Label(id, in.getInt(), in.getInt(), in.getInt(), in.getInt() != 0, in.getLong());
  }

  /** Whether the bytes start with a label, intact or not. */
  static boolean resembles(byte[] bytes) {
    int alike = 0;
    for (int i = 0; i < Math.min(bytes.length, MAGIC.length); i++) {
      alike += bytes[i] == MAGIC[i] ? 1 : 0;
    }
    return alike >= MAGIC.length - 2;
  }

  public byte[] toBytes() {
    byte[] bytes = new byte[BYTES];
    ByteBuffer out = ByteBuffer.wrap(bytes).order(LITTLE_ENDIAN).put(MAGIC).putInt(VERSION);
    out.putLong(id.getMostSignificantBits()).putLong(id.getLeastSignificantBits());
    out.putInt(position).putInt(paths).putInt(stripeBytes).putInt(persistent ? 1 : 0);
    out.putLong(keyCheck).putInt(checksum(bytes));
    return bytes;
  }

  /** Throws if the volume keeps entries under a key, and this is not it. */
  public void checkKey(Encryption encryption, Object where, String remedy) throws IOException {
    if (persistent && isEncrypted() && encryption.keyCheck(id) != keyCheck) {
      throw new IOException(
          "%s is encrypted%s. Nothing was changed. Set spillway.flash.encryption-key-file to its key, or to start empty, %s"
              .formatted(
                  where,
                  encryption == Encryption.NONE ? ", and no key is set" : " with another key",
                  remedy));
    }
  }

  /** Says why this volume's bytes cannot be read as one laid out like that, or returns null. */
  public @Nullable String conflictWith(Label wanted) {
    if (isEncrypted() != wanted.isEncrypted()) {
      return "encryption was turned " + (isEncrypted() ? "off" : "on");
    } else if (paths != wanted.paths) {
      return "the number of flash.paths was " + paths + ", and is now " + wanted.paths;
    } else if (paths > 1 && stripeBytes != wanted.stripeBytes) {
      return "stripes had " + stripeBytes + " bytes, and now have " + wanted.stripeBytes;
    }
    return null;
  }

  Label at(int newPosition) {
    return new Label(id, newPosition, paths, stripeBytes, persistent, keyCheck);
  }

  private boolean isEncrypted() {
    return keyCheck != Encryption.IN_CLEAR;
  }

  private static int checksum(byte[] bytes) {
    var crc = new CRC32C();
    crc.update(bytes, 0, CHECKSUM_AT);
    return (int) crc.getValue();
  }
}
