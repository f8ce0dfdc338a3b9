package io.spillway.persistence;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel.MapMode;
import java.nio.file.Path;

/**
 * The truth about one cache, in a mapped file that outlives the process. Every write, remove and
 * clear takes the next version. Once it has returned, all earlier versions are stale.
 */
final class Ledger {
  private static final VarHandle WORD =
      MethodHandles.byteBufferViewVarHandle(long[].class, LITTLE_ENDIAN);
  private static final int LAST_VERSION = 0;
  private static final int CLEARED = 1;
  private static final int FIRST_KEY = 2;

  private final ByteBuffer words;

  Ledger(Path path, int keys) throws IOException {
    try (var file = new RandomAccessFile(path.toFile(), "rw")) {
      words = file.getChannel().map(MapMode.READ_WRITE, 0, (FIRST_KEY + keys) * (long) Long.BYTES);
    }
  }

  long nextVersion() {
    set(LAST_VERSION, lastVersion() + 1);
    return lastVersion();
  }

  long lastVersion() {
    return get(LAST_VERSION);
  }

  void changed(int key, long version) {
    set(FIRST_KEY + key, version);
  }

  void cleared(long version) {
    set(CLEARED, version);
  }

  /** The oldest version that a read may return. */
  long floor(int key) {
    return Math.max(get(CLEARED), get(FIRST_KEY + key));
  }

  private long get(int word) {
    return (long) WORD.getVolatile(words, word * Long.BYTES);
  }

  private void set(int word, long value) {
    WORD.setVolatile(words, word * Long.BYTES, value);
  }
}
