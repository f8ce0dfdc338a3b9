package io.spillway.device.volume;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What a file or a drive was found to hold.
 *
 * @param label null if it is blank, foreign, or ours with a damaged label
 */
record Survey(@Nullable Label label, boolean isForeign) {
  /**
   * A label and then zeros. File systems, partition tables and volume managers sign a drive within
   * this span, and some leave its first block alone: the zeros show that one has been here since.
   */
  static final int LABEL_AREA_BYTES = 128 << 10;

  private static final int SAMPLES = 64;
  private static final int SAMPLE_BYTES = 1 << 20;

  static Survey of(Path path, RandomAccessFile file, long sizeBytes) throws IOException {
    byte[] area = read(file, 0, (int) Math.min(sizeBytes, LABEL_AREA_BYTES));
    if (Label.resembles(area) && isZero(area, Math.min(area.length, Label.BYTES))) {
      return new Survey(Label.parse(area, path), false);
    }
    return new Survey(null, !isBlank(file, sizeBytes));
  }

  /** Reads all of a small file, and of a large one both ends and even steps between. */
  private static boolean isBlank(RandomAccessFile file, long sizeBytes) throws IOException {
    int length = (int) Math.min(sizeBytes, SAMPLE_BYTES);
    long last = sizeBytes - length;
    long step = Math.max(SAMPLE_BYTES, last / (SAMPLES - 1));
    for (long at = 0; at < last; at += step) {
      if (!isZero(read(file, at, length), 0)) {
        return false;
      }
    }
    return isZero(read(file, last, length), 0);
  }

  private static byte[] read(RandomAccessFile file, long offset, int length) throws IOException {
    byte[] bytes = new byte[length];
    file.seek(offset);
    file.readFully(bytes);
    return bytes;
  }

  private static boolean isZero(byte[] bytes, int from) {
    return Arrays.equals(bytes, from, bytes.length, new byte[bytes.length], from, bytes.length);
  }
}
