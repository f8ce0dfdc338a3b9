package io.spillway.navy.engine;

import io.spillway.device.Device;
import io.spillway.device.Placement;
import io.spillway.device.ReadCallback;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;

/**
 * An engine's part of the device, addressed from zero. It is one range, unless it had to be fitted
 * around pairs that an earlier run left. Failures are reported to the device's health, not thrown.
 */
public final class Extent {
  private final Device device;
  private final DeviceHealth health;
  private final List<Range> ranges;
  private final Placement placement;
  private final LongAdder bytesWritten = new LongAdder();

  public Extent(Device device, DeviceHealth health, List<Range> ranges) {
    this(device, health, ranges, Placement.DEFAULT);
  }

  private Extent(Device device, DeviceHealth health, List<Range> ranges, Placement placement) {
    this.placement = placement;
    this.device = device;
    this.health = health;
    this.ranges = List.copyOf(ranges);
  }

  /** An engine's part of this extent, which counts and places its own writes. */
  public Extent slice(long offset, long bytes) {
    Placement own = bytes == 0 ? placement : device.allocatePlacement();
    return new Extent(device, health, Range.slice(ranges, offset, bytes), own);
  }

  public long sizeBytes() {
    return Range.totalBytes(ranges);
  }

  public int alignmentBytes() {
    return device.alignmentBytes();
  }

  public boolean isInMemory() {
    return device.isInMemory();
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

  /**
   * Starts a read, if the device can and it lies in one range, and returns whether it did. One that
   * fails yields nothing and is not reported: the lookup reads again, and judges.
   */
  public boolean prefetch(long offset, int length, Consumer<Prefetched> then) {
    long at = offset;
    for (Range range : ranges) {
      if (at < range.sizeBytes()) {
        return at + length <= range.sizeBytes()
            && device.tryReadAsync(
                range.startBytes() + at, length, new Prefetch(offset, length, then));
      }
      at -= range.sizeBytes();
    }
    return false;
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
            device.write(range.startBytes() + at, buffer, placement);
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

  private final class Prefetch implements ReadCallback {
    private final long offset;
    private final int length;
    private final Consumer<Prefetched> then;

    Prefetch(long offset, int length, Consumer<Prefetched> then) {
      this.offset = offset;
      this.length = length;
      this.then = then;
    }

    @Override
    public void completed(ByteBuffer lent) {
      Prefetched prefetched = Prefetched.NONE;
      try {
        byte[] copy = new byte[length];
        lent.get(copy);
        prefetched = new Prefetched(Extent.this, offset, copy);
      } finally {
        then.accept(prefetched); // even with no memory for the copy
      }
    }

    @Override
    public void failed(IOException cause) {
      then.accept(Prefetched.NONE);
    }
  }
}
