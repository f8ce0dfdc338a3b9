package io.spillway.device;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillway.device.testing.Kernel;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.Logger;

/** An engine that cannot be had leaves a device that works. */
class NativeIoTest {
  @TempDir Path directory;

  @Test
  void ioUring_withoutJna_isSynchronous() throws Exception {
    URL[] path =
        Stream.of(Device.class, Trial.class, Histogram.class, Logger.class)
            .map(type -> type.getProtectionDomain().getCodeSource().getLocation())
            .toArray(URL[]::new);
    try (var loader = new URLClassLoader(path, ClassLoader.getPlatformClassLoader())) {
      var trial = loader.loadClass(Trial.class.getName()).getConstructors()[0];
      assertThat(((Callable<?>) trial.newInstance(directory, "IO_URING")).call())
          .isEqualTo("read 7, asynchronous: false");
    }
  }

  @Test
  void libaio_withoutDirectIo_isSynchronous() throws IOException {
    assertThat(new Trial(directory, "LIBAIO").call()).isEqualTo("read 7, asynchronous: false");
  }

  @Test
  void ioUring_withoutDirectIo_isAsynchronous() throws IOException {
    Kernel.assumeHas(IoEngine.IO_URING);
    assertThat(new Trial(directory, "IO_URING").call()).isEqualTo("read 7, asynchronous: true");
  }

  public record Trial(Path directory, String engine) implements Callable<String> {
    @Override
    public String call() throws IOException {
      var options = new IoOptions(false, IoEngine.valueOf(engine), true);
      try (Device device = FileDevice.temporary(directory, 4096, options)) {
        device.write(0, ByteBuffer.wrap(new byte[] {7}), device.allocatePlacement());
        ByteBuffer read = ByteBuffer.allocate(1);
        device.read(0, read);
        return "read " + read.get(0) + ", asynchronous: " + device.readsAsynchronously();
      }
    }
  }
}
