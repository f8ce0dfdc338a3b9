package io.spillway.device;

import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * Cuts a large write into chunks that go out one after another, so that a read waits in the drive's
 * queue behind one chunk at most. Reads are not cut.
 */
public final class ChunkedDevice extends Wrapper {
  private final int maxWriteBytes;

  public ChunkedDevice(Device inner, int maxWriteBytes) {
    super(inner, 1);
    if (maxWriteBytes <= 0 || maxWriteBytes % alignmentBytes() != 0) {
      throw new IllegalArgumentException(
          "Chunks of %d bytes are not aligned to %d".formatted(maxWriteBytes, alignmentBytes()));
    }
    this.maxWriteBytes = maxWriteBytes;
  }

  @Override
  protected void writeMedium(long offset, ByteBuffer src, Placement placement) throws IOException {
    for (long at = offset; src.hasRemaining(); ) {
      int chunk = Math.min(src.remaining(), maxWriteBytes);
      inner.write(at, src.slice(src.position(), chunk), placement);
      src.position(src.position() + chunk);
      at += chunk;
    }
  }
}
