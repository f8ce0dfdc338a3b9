package io.spillway.device;

import java.io.IOException;
import java.nio.ByteBuffer;

/** A device that passes every call on to another of the same size, which it owns. */
abstract class Wrapper extends Device {
  final Device inner;

  Wrapper(Device inner, int alignmentBytes) {
    super(inner.sizeBytes(), Math.max(alignmentBytes, inner.alignmentBytes()));
    this.inner = inner;
  }

  @Override
  public final boolean readsAsynchronously() {
    return inner.readsAsynchronously();
  }

  @Override
  public final Placement allocatePlacement() {
    return inner.allocatePlacement();
  }

  @Override
  protected void readMedium(long offset, ByteBuffer dst) throws IOException {
    inner.read(offset, dst.slice(dst.position(), within(offset, dst.remaining())));
    dst.position(dst.limit());
  }

  @Override
  protected boolean startRead(long offset, int length, ReadCallback callback) {
    return inner.tryReadAsync(offset, within(offset, length), callback);
  }

  @Override
  protected final void syncMedium() throws IOException {
    inner.sync();
  }

  @Override
  protected final void closeMedium() throws IOException {
    inner.close();
  }

  /** Trims a range that was widened past the device's last byte. */
  final int within(long offset, int length) {
    return (int) Math.min(length, sizeBytes() - offset);
  }
}
