package io.spillway.navy.engine;

import io.spillway.device.Device;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.atomic.LongAdder;

/** An engine's part of the device. Failures are reported to the device's health, not thrown. */
public final class Extent {
  private final Device device;
  private final DeviceHealth health;
  private final long startBytes;
  private final long sizeBytes;
  private final LongAdder bytesWritten = new LongAdder();

  public Extent(Device device, DeviceHealth health, long startBytes, long sizeBytes) {
    this.device = device;
    this.health = health;
    this.startBytes = startBytes;
    this.sizeBytes = sizeBytes;
  }

  public long sizeBytes() {
    return sizeBytes;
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
      device.read(startBytes + offset, into);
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
      device.write(startBytes + offset, from);
    } catch (IOException e) {
      health.writeFailed(e);
      return false;
    }
    bytesWritten.add(bytes);
    health.writeSucceeded();
    return true;
  }
}
