package io.spillway.navy.engine;

import io.spillway.device.Device;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;

/**
 * An engine's part of the device, addressed from zero. It is one range, unless it had to be fitted
 * around pairs that an earlier run left. Failures are reported to the device's health, not thrown.
 */
public final class Extent {
  private final Device device;
  private final DeviceHealth health;
  private final List<Range> ranges;
  private final LongAdder bytesWritten = new LongAdder();

  public Extent(Device device, DeviceHealth health, List<Range> ranges) {
    this.device = device;
    this.health = health;
    this.ranges = List.copyOf(ranges);
  }

  /** A part of this extent, which counts its own writes. */
  public Extent slice(long offset, long bytes) {
    return new Extent(device, health, Range.slice(ranges, offset, bytes));
  }

  public long sizeBytes() {
    return Range.totalBytes(ranges);
  }

  public int alignmentBytes() {
    return device.alignmentBytes();
  }

  public long bytesWritten() {
    return bytesWritten.sum();
  }

  /** Fills the buffer, and returns whether it could. */
  public boolean read(long offset, ByteBuffer into) {
    try {
      transfer(offset, into, /* write= */ false);
      return true;
    } catch (IOException e) {
      health.readFailed(e);
      return false;
    }
  }

  /** Writes the buffer, and returns whether it could. If not, any part of it may be written. */
  public boolean write(long offset, ByteBuffer from) {
    int bytes = from.remaining();
    try {
      transfer(offset, from, /* write= */ true);
    } catch (IOException e) {
      health.writeFailed(e);
      return false;
    }
    bytesWritten.add(bytes);
    health.writeSucceeded();
    return true;
  }

  private void transfer(long offset, ByteBuffer buffer, boolean write) throws IOException {
    int limit = buffer.limit();
    long at = offset;
    for (int i = 0; buffer.position() < limit; i++) {
      Range range = ranges.get(i);
      if (at < range.sizeBytes()) {
        buffer.limit((int) Math.min(limit, buffer.position() + range.sizeBytes() - at));
        try {
          if (write) {
            device.write(range.startBytes() + at, buffer);
          } else {
            device.read(range.startBytes() + at, buffer);
          }
        } finally {
          buffer.limit(limit);
        }
      }
      at = Math.max(0, at - range.sizeBytes());
    }
  }
}
