package io.spillway.navy.journal;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Where the journal and the checkpoint are kept: in a directory, or in a simulation's memory. */
public interface Metadata extends Closeable {

  /** Writes a file's contents, in pieces of any size. */
  @FunctionalInterface
  interface Contents {
    void writeTo(OutputStream out) throws IOException;
  }

  /** The journal as it was left, in a direct buffer whose every store survives the process. */
  @Nullable ByteBuffer journal() throws IOException;

  /** Atomically replaces the journal by one that starts with these bytes, and returns it. */
  ByteBuffer replaceJournal(byte[] start, int sizeBytes) throws IOException;

  /** Deletes the journal for good. Its buffer must not be used again. */
  void deleteJournal() throws IOException;

  /** Makes the journal's first bytes survive the machine. */
  void syncJournal(int bytes) throws IOException;

  @Nullable InputStream checkpoint() throws IOException;

  /** Atomically replaces the checkpoint, so that it survives the machine too if asked. */
  void replaceCheckpoint(Contents contents, boolean sync) throws IOException;

  /**
   * Stays the same for as long as the page cache does. It differs every time if that is unknown.
   */
  long bootId();

  /** How many bytes at the start of the device are not the driver's. */
  long reservedDeviceBytes();

  /** The most that the journal's ring may take. It must hold the longest record. */
  default int maxRingBytes() {
    return 1 << 30;
  }
}
