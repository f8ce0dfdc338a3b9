package io.spillway.device;

import io.spillway.device.testing.LoopDevice;
import io.spillway.device.testing.Stacks;
import io.spillway.device.volume.Encryption;
import io.spillway.device.volume.Label;
import io.spillway.device.volume.Volume;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.io.TempDir;

/** Runs the contract on every wrapper, on all of them together, and on a raw drive. */
class WrapperContractTest {
  @TempDir Path directory;

  private final List<Closeable> drives = new ArrayList<>();

  @AfterEach
  void detach() throws IOException {
    Closeables.closeAll(drives);
  }

  @Nested
  class Chunked extends DeviceContract {
    @Override
    Device create(long sizeBytes) {
      return new ChunkedDevice(new MemoryDevice(sizeBytes, 512), BLOCK);
    }
  }

  @Nested
  class Striped extends DeviceContract {
    @Override
    Device create(long sizeBytes) throws IOException {
      return Stacks.striped(sizeBytes, MemoryDevice::new);
    }
  }

  @Nested
  class Encrypted extends DeviceContract {
    @Override
    Device create(long sizeBytes) {
      return Stacks.encrypted(new MemoryDevice(sizeBytes));
    }
  }

  @Nested
  class Everything extends AsyncContract {
    Everything() {
      super(IoEngine.IO_URING);
    }

    @Override
    Device create(long sizeBytes) throws IOException {
      return Stacks.everything(directory, sizeBytes);
    }
  }

  @Nested
  class RawDrive extends AsyncContract {
    RawDrive() {
      super(IoEngine.IO_URING);
    }

    @Override
    Device create(long sizeBytes) throws IOException {
      LoopDevice drive = LoopDevice.in(directory, (sizeBytes & -BLOCK) + (2 << 20), BLOCK);
      drives.add(drive);
      var io = new IoOptions(true, IoEngine.IO_URING, false);
      var plan = new Volume.Plan(List.of(drive.path()), sizeBytes, 1 << 20, io, false, false);
      Volume volume = Volume.open(plan, Encryption.NONE);
      drives.add(0, volume);
      volume.format(Label.create(1, 1 << 20, false, Encryption.NONE));
      return volume.stripe();
    }
  }
}
