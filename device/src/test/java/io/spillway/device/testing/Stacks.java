package io.spillway.device.testing;

import io.spillway.device.AesXts;
import io.spillway.device.ChunkedDevice;
import io.spillway.device.Closeables;
import io.spillway.device.Device;
import io.spillway.device.EncryptedDevice;
import io.spillway.device.FileDevice;
import io.spillway.device.IoEngine;
import io.spillway.device.IoOptions;
import io.spillway.device.StripedDevice;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Wrappers put together, with stripes and chunks so small that most transfers are cut. */
public final class Stacks {
  public static final int STRIPE_BYTES = 12 << 10;

  /** Makes one member of a striped device. */
  public interface Members {
    Device create(long sizeBytes) throws IOException;
  }

  private Stacks() {}

  /** Encryption and chunking over three files, on io_uring with direct I/O. */
  public static Device everything(Path directory, long sizeBytes) throws IOException {
    var io = new IoOptions(true, IoEngine.IO_URING, false);
    Device striped = striped(sizeBytes, share -> FileDevice.temporary(directory, share, io));
    return encrypted(new ChunkedDevice(striped, 32 << 10));
  }

  public static Device striped(long sizeBytes, Members source) throws IOException {
    List<Device> members = new ArrayList<>();
    while (members.size() < 3) {
      members.add(source.create(StripedDevice.shareBytes(sizeBytes, 3, STRIPE_BYTES)));
    }
    return new StripedDevice(
        members, 0, STRIPE_BYTES, sizeBytes, () -> Closeables.closeAll(members));
  }

  public static Device encrypted(Device device) {
    byte[] key = new byte[AesXts.KEY_BYTES];
    new Random(1).nextBytes(key);
    return new EncryptedDevice(device, new AesXts(key));
  }
}
