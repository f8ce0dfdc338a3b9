package io.spillway.device;

import static io.spillway.device.DeviceContract.BLOCK;
import static io.spillway.device.DeviceContract.SIZE;
import static io.spillway.device.DeviceContract.bytes;
import static io.spillway.device.DeviceContract.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.ResourceLock;
import org.junit.jupiter.api.parallel.Resources;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FileDeviceTest {
  @TempDir Path directory;

  @Test
  @EnabledOnOs(OS.LINUX)
  void temporary_isMadeAtTheFirstWrite_privateAndAlreadyUnlinked() throws IOException {
    try (Device device = FileDevice.temporary(directory, 1L << 40, false)) {
      read(device, 0, BLOCK);
      device.sync();
      assertThat(descriptors()).isEmpty();

      device.write(0, ByteBuffer.allocate(BLOCK));
      assertThat(directory).isEmptyDirectory();
      Path file = descriptors().get(0);
      assertThat(Files.size(file)).isEqualTo(BLOCK);
      assertThat(Files.getPosixFilePermissions(file))
          .isEqualTo(PosixFilePermissions.fromString("rw-------"));
    }
    assertThat(descriptors()).isEmpty();
  }

  @Test
  void temporary_twoInOneDirectory_areSeparate() throws IOException {
    try (Device one = FileDevice.temporary(directory, SIZE, false);
        Device other = FileDevice.temporary(directory, SIZE, false)) {
      one.write(0, ByteBuffer.wrap(new byte[] {1}));
      other.write(0, ByteBuffer.wrap(new byte[] {2}));
      assertThat(read(one, 0, 1)).containsExactly(1);
    }
    assertThat(directory).isEmptyDirectory();
  }

  @Test
  void temporary_directoryMissingOrSweptAway_isCreated() throws IOException {
    Path missing = directory.resolve("a/b");
    try (Device device = FileDevice.temporary(missing, SIZE, false)) {
      Files.delete(missing);
      device.write(0, ByteBuffer.wrap(new byte[] {1}));
      assertThat(read(device, 0, 1)).containsExactly(1);
    }
  }

  @Test
  void badPath_failsAtOnceAndIsNamed() throws IOException {
    Path file = Files.writeString(directory.resolve("notes.txt"), "keep");
    assertThatIOException()
        .isThrownBy(() -> FileDevice.temporary(file, SIZE, false))
        .withMessageContaining(file + " is not a directory");
    assertThatIOException()
        .isThrownBy(() -> FileDevice.open(directory, SIZE, false))
        .withMessageContainingAll(directory.toString(), "it is a directory");
    assertThat(file).hasContent("keep");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void open_again_keepsTheBytes_andReadsZerosPastATruncation(boolean directIo) throws IOException {
    Path file = directory.resolve("new/flash");
    byte[] data = bytes(1, 2 * BLOCK);
    try (Device device = FileDevice.open(file, SIZE, directIo)) {
      device.write(0, ByteBuffer.wrap(data));
    }
    try (Device device = FileDevice.open(file, SIZE, directIo)) {
      assertThat(read(device, 0, data.length)).isEqualTo(data);
      byte[] kept = Arrays.copyOf(data, BLOCK + 10);
      Files.write(file, kept);
      assertThat(read(device, 0, 3 * BLOCK)).isEqualTo(Arrays.copyOf(kept, 3 * BLOCK));
    }
  }

  @Test
  @ResourceLock(Resources.SYSTEM_PROPERTIES)
  void directIo_refused_fallsBackToThePageCache() throws IOException {
    FileDevice.temporary(directory, SIZE, false).close(); // lets the JDK see the real name first
    String system = System.setProperty("os.name", "Plan 9");
    try (Device device = FileDevice.temporary(directory, SIZE, true)) {
      assertThat(device.alignmentBytes()).isEqualTo(1);
      device.write(3, ByteBuffer.wrap(new byte[] {7}));
      assertThat(read(device, 3, 1)).containsExactly(7);
    } finally {
      System.setProperty("os.name", system);
    }
  }

  /** This process's open descriptors for files in the test's directory. */
  private List<Path> descriptors() throws IOException {
    var found = new ArrayList<Path>();
    try (var all = Files.newDirectoryStream(Path.of("/proc/self/fd"))) {
      for (Path descriptor : all) {
        try {
          if (Files.readSymbolicLink(descriptor).startsWith(directory.toRealPath())) {
            found.add(descriptor);
          }
        } catch (NoSuchFileException closedMeanwhile) {
          // Another thread's descriptor.
        }
      }
    }
    return found;
  }
}
