package io.spillway.tiers;

import io.spillway.device.Device;
import io.spillway.device.Placement;
import io.spillway.device.testing.FaultyDevice;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;

/** A faulty device that outlives the processes that use it, behind a volatile write cache. */
final class SimulatedDrive {
  /** The process that has the drive open. */
  interface User {
    /** A dead process runs on to the end of its step, but changes nothing. */
    boolean isDead();

    void beforeWrite();

    void afterWrite();

    /** Any other point in a call. */
    void inCall();
  }

  private record Overwritten(long offset, ByteBuffer bytes) {}

  private final FaultyDevice medium;
  private final List<Overwritten> unsynced = new ArrayList<>();

  SimulatedDrive(FaultyDevice medium) {
    this.medium = medium;
  }

  /** Undoes about half of the writes since the last sync. */
  void cutPower(RandomGenerator random) {
    for (int i = unsynced.size() - 1; i >= 0; i--) {
      try {
        if (random.nextBoolean()) {
          medium.write(unsynced.get(i).offset, unsynced.get(i).bytes);
        }
      } catch (IOException injected) {
        // Whatever this left is as good an outcome of a power cut as any.
      }
    }
    unsynced.clear();
  }

  Device open(User user) {
    return new Device(medium.sizeBytes(), medium.alignmentBytes()) {
      @Override
      protected void readMedium(long offset, ByteBuffer dst) throws IOException {
        user.inCall();
        medium.read(offset, dst);
      }

      @Override
      protected void writeMedium(long offset, ByteBuffer src, Placement placement)
          throws IOException {
        user.beforeWrite();
        if (user.isDead()) {
          src.position(src.limit());
          return;
        }
        var old = ByteBuffer.allocate(src.remaining());
        medium.read(offset, old);
        unsynced.add(new Overwritten(offset, old.flip()));
        medium.write(offset, src);
        user.afterWrite();
      }

      @Override
      protected void syncMedium() throws IOException {
        user.inCall();
        if (!user.isDead()) {
          medium.sync();
          unsynced.clear();
        }
      }

      @Override
      protected void closeMedium() {}
    };
  }
}
