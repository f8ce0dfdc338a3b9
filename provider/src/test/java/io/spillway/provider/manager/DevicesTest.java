package io.spillway.provider.manager;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.spillway.device.Device;
import io.spillway.provider.settings.Settings;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DevicesTest {
  private static final Path THREAD_IO = Path.of("/proc/thread-self/io");

  @ParameterizedTest
  @CsvSource({"0, 1", "16KB, 4"})
  void maxWriteSize_cutsAWriteIntoSystemCalls(String size, long calls, @TempDir Path directory)
      throws IOException {
    assumeTrue(Files.isReadable(THREAD_IO), "only Linux counts a thread's system calls");
    ClassLoader loader = getClass().getClassLoader();
    var given = TestManager.properties("directory=" + directory, "flash.max-write-size=" + size);
    try (Device device = Devices.scratch(Settings.load(null, loader, given).flash(), loader)) {
      device.write(0, ByteBuffer.allocateDirect(4096)); // makes the file
      long before = writeCalls();
      device.write(0, ByteBuffer.allocateDirect(64 << 10));
      assertThat(writeCalls() - before).isEqualTo(calls);
    }
  }

  private static long writeCalls() throws IOException {
    return Long.parseLong(Files.readString(THREAD_IO).replaceAll("(?s).*syscw: (\\d+).*", "$1"));
  }
}
