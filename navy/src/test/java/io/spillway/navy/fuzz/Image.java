package io.spillway.navy.fuzz;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.spillway.device.Device;
import io.spillway.device.Placement;
import io.spillway.navy.journal.Metadata;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;

/** All that a persistent driver leaves behind, in memory where it can be edited. */
final class Image implements Metadata {
  static final int DEVICE_BYTES = 1 << 20;

  final ByteBuffer data = ByteBuffer.allocate(DEVICE_BYTES).order(LITTLE_ENDIAN);
  byte[] checkpoint;
  ByteBuffer journal;

  /** Becomes a copy, keeping its own buffers. */
  void copyFrom(Image other) {
    data.put(0, other.data, 0, DEVICE_BYTES);
    checkpoint = other.checkpoint.clone();
    if (journal == null || journal.capacity() != other.journal.capacity()) {
      journal = ByteBuffer.allocateDirect(other.journal.capacity());
    }
    journal.put(0, other.journal, 0, journal.capacity());
  }

  Device device() {
    return new Device(DEVICE_BYTES, 1) {
      @Override
      protected void readMedium(long offset, ByteBuffer dst) {
        dst.put(data.slice((int) offset, dst.remaining()));
      }

      @Override
      protected void writeMedium(long offset, ByteBuffer src, Placement placement) {
        data.slice((int) offset, src.remaining()).put(src);
      }

      @Override
      protected void syncMedium() {}

      @Override
      protected void closeMedium() {}
    };
  }

  @Override
  public ByteBuffer journal() {
    return journal;
  }

  @Override
  public ByteBuffer replaceJournal(byte[] start, int sizeBytes) {
    journal = ByteBuffer.allocateDirect(sizeBytes).put(0, start);
    return journal;
  }

  @Override
  public void deleteJournal() {}

  @Override
  public void syncJournal(int bytes) {}

  @Override
  public InputStream checkpoint() {
    return checkpoint == null ? null : new ByteArrayInputStream(checkpoint);
  }

  @Override
  public void replaceCheckpoint(Contents contents, boolean sync) throws IOException {
    var out = new ByteArrayOutputStream();
    contents.writeTo(out);
    checkpoint = out.toByteArray();
  }

  @Override
  public long bootId() {
    return 1;
  }

  @Override
  public long reservedDeviceBytes() {
    return 0;
  }

  @Override
  public void close() {}
}
