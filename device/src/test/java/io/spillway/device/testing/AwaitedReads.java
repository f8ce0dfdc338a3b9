package io.spillway.device.testing;

import io.spillway.device.Device;
import io.spillway.device.Placement;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletionException;

/** Sends even the reads that a caller waits for through a device's asynchronous engine. */
public final class AwaitedReads extends Device {
  private final Device inner;

  public AwaitedReads(Device inner) {
    super(inner.sizeBytes(), inner.alignmentBytes());
    this.inner = inner;
  }

  @Override
  protected void readMedium(long offset, ByteBuffer dst) throws IOException {
    var read = new FutureRead();
    if (!inner.tryReadAsync(offset, dst.remaining(), read)) {
      inner.read(offset, dst);
      return;
    }
    try {
      dst.put(read.join());
    } catch (CompletionException e) {
      throw new IOException(e.getCause());
    }
  }

  @Override
  protected void writeMedium(long offset, ByteBuffer src, Placement placement) throws IOException {
    inner.write(offset, src);
  }

  @Override
  protected void syncMedium() throws IOException {
    inner.sync();
  }

  @Override
  protected void closeMedium() throws IOException {
    inner.close();
  }
}
