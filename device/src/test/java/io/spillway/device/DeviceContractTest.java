package io.spillway.device;

import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.spillway.device.testing.FaultyDevice;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the contract on every device. */
class DeviceContractTest {
  @TempDir Path directory;

  @Nested
  class Memory extends DeviceContract {
    @Override
    Device create(long sizeBytes) {
      return new MemoryDevice(sizeBytes);
    }
  }

  @Nested
  class AlignedMemory extends DeviceContract {
    @Override
    Device create(long sizeBytes) {
      return new MemoryDevice(sizeBytes, 512);
    }

    @Test
    void write_misaligned_isRefused() {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> device.write(1, ByteBuffer.allocate(BLOCK)));
      assertThatIllegalArgumentException()
          .isThrownBy(() -> device.write(0, ByteBuffer.allocate(1)));
    }
  }

  @Nested
  class TemporaryFile extends DeviceContract {
    @Override
    Device create(long sizeBytes) throws IOException {
      return FileDevice.temporary(directory, sizeBytes, false);
    }
  }

  @Nested
  class DirectTemporaryFile extends DeviceContract {
    @Override
    Device create(long sizeBytes) throws IOException {
      return FileDevice.temporary(directory, sizeBytes, true);
    }
  }

  @Nested
  class NamedFile extends DeviceContract {
    @Override
    Device create(long sizeBytes) throws IOException {
      return FileDevice.open(directory.resolve("flash-" + sizeBytes), sizeBytes, false);
    }
  }

  @Nested
  class DirectNamedFile extends DeviceContract {
    @Override
    Device create(long sizeBytes) throws IOException {
      return FileDevice.open(directory.resolve("flash-" + sizeBytes), sizeBytes, true);
    }
  }

  @Nested
  class IoUring extends AsyncContract {
    IoUring() {
      super(IoEngine.IO_URING);
    }

    @Override
    Device create(long sizeBytes) throws IOException {
      return FileDevice.temporary(directory, sizeBytes, new IoOptions(false, engine, false));
    }
  }

  @Nested
  class DirectIoUring extends AsyncContract {
    DirectIoUring() {
      super(IoEngine.IO_URING);
    }

    @Override
    Device create(long sizeBytes) throws IOException {
      Path file = directory.resolve("flash-" + sizeBytes);
      return FileDevice.open(file, sizeBytes, new IoOptions(true, engine, false));
    }
  }

  @Nested
  class Libaio extends AsyncContract {
    Libaio() {
      super(IoEngine.LIBAIO);
    }

    @Override
    Device create(long sizeBytes) throws IOException {
      return FileDevice.temporary(directory, sizeBytes, new IoOptions(true, engine, false));
    }
  }

  @Nested
  class HealthyFaulty extends DeviceContract {
    @Override
    Device create(long sizeBytes) {
      return FaultyDevice.seeded(1, sizeBytes, BLOCK);
    }
  }
}
