package io.spillway.navy.journal;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.util.zip.CRC32C;

/**
 * The first bytes of each file of a persistent directory. This layout is the same in every version
 * of the format, so that any version can tell a newer file from a damaged one.
 *
 * <pre>
 * 0            8              16        20                       24
 * | "SPILLWAY" | kind of file | version | CRC32C of what precedes |
 * </pre>
 */
public enum FileHeader {
  DATA("FLASHDAT"),
  JOURNAL("JOURNAL!"),
  CHECKPOINT("CHECKPNT");

  /** The version of the whole format: files, records, items, key hashes and codecs. */
  public static final int VERSION = 1;

  private static final int VERSION_AT = 16;
  private static final int CHECKSUM_AT = VERSION_AT + Integer.BYTES;
  public static final int BYTES = CHECKSUM_AT + Integer.BYTES;

  /** What a file's first bytes say about it. */
  public enum Verdict {
    CURRENT,
    NEWER,
    /** Ours by the look of it, but cut short or with flipped bits. An empty file is this too. */
    DAMAGED,
    FOREIGN
  }

  private final String magic;

  FileHeader(String kind) {
    magic = "SPILLWAY" + kind;
  }

  public byte[] bytes() {
    return bytes(VERSION);
  }

  /** Judges up to {@link #BYTES} bytes from the start of a file. */
  public Verdict judge(byte[] start) {
    if (start.length >= BYTES) {
      ByteBuffer found = ByteBuffer.wrap(start, 0, BYTES).order(LITTLE_ENDIAN);
      int version = found.getInt(VERSION_AT);
      if (version >= VERSION && found.equals(ByteBuffer.wrap(bytes(version)))) {
        return version == VERSION ? Verdict.CURRENT : Verdict.NEWER;
      }
    }
    int compared = Math.min(start.length, magic.length());
    int alike = 0;
    for (int i = 0; i < compared; i++) {
      alike += start[i] == magic.charAt(i) ? 1 : 0;
    }
    return 2 * alike >= compared ? Verdict.DAMAGED : Verdict.FOREIGN;
  }

  private byte[] bytes(int version) {
    byte[] bytes = new byte[BYTES];
    ByteBuffer header = ByteBuffer.wrap(bytes).order(LITTLE_ENDIAN);
    header.put(magic.getBytes(US_ASCII)).putInt(version);
    var crc = new CRC32C();
    crc.update(bytes, 0, CHECKSUM_AT);
    header.putInt((int) crc.getValue());
    return bytes;
  }
}
