package io.spillway.persistence;

import static io.spillway.device.testing.LoopDevice.run;
import static io.spillway.persistence.PathsTest.assertRefused;
import static io.spillway.persistence.PathsTest.assertWarm;
import static io.spillway.persistence.PathsTest.fill;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.spillway.device.testing.LoopDevice;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Block devices, each a loop device that the test has made. */
class RawDriveTest {
  private static final int MB = 1 << 20;

  @RegisterExtension final Logged logged = new Logged();
  @TempDir Path scratch;

  @Test
  void drives_ofUnlikeSizesAndBlocks_areUsedWhole_andWarmInEitherOrder() throws IOException {
    try (var small = LoopDevice.in(scratch, 9 * MB, 512);
        var large = LoopDevice.in(scratch, 20 * MB, 4096)) {
      Home home = on(small + "," + large).with("flash.direct-io=true", Home.BOTH_ENGINES);
      fill(home, 1);

      assertWarm(home.with("flash.paths=" + large + "," + small), 1);
      assertWarm(home.with("flash.direct-io=false"), 1);
      assertThat(logged.containing("up to 16MB of flash in")).isNotEmpty();
      assertThat(logged.warnings()).isEmpty();
    }
  }

  @Test
  void drive_smallerThanItsShare_isRefused() throws IOException {
    try (var drive = LoopDevice.in(scratch, 8 * MB, 512)) {
      assertRefused(on(drive).with("flash.size=8MB"), "has 8388608 bytes", "spillway.flash.size");
      assertRefused(on(drive).with("flash.stripe-size=8MB"), "too small for one stripe");
    }
  }

  @Test
  void drive_withAFileSystem_isRefusedUntilToldToFormat() throws IOException {
    try (var drive = LoopDevice.in(scratch, 8 * MB, 512)) {
      fill(on(drive), 1);
      makeFileSystem(drive);
      byte[] before = Files.readAllBytes(drive.backingFile());

      assertRefused(on(drive), drive.toString(), "not Spillway's");
      assertThat(Files.readAllBytes(drive.backingFile())).isEqualTo(before);

      fill(on(drive).with("flash.format=true"), 2);
      assertWarm(on(drive), 2);
    }
  }

  @Test
  void drive_thatIsMounted_isRefusedEvenIfToldToFormat() throws IOException {
    try (var drive = LoopDevice.in(scratch, 8 * MB, 512)) {
      makeFileSystem(drive);
      Path mountPoint = Files.createDirectory(scratch.resolve("mounted"));
      assumeTrue(run("mount", drive, mountPoint).isPresent(), "this process may not mount");
      try {
        assertRefused(on(drive).with("flash.format=true"), drive + " is mounted");
      } finally {
        assertThat(run("umount", mountPoint)).isPresent();
      }
    }
  }

  @Test
  void drive_inUse_isRefused() throws IOException {
    try (var drive = LoopDevice.in(scratch, 8 * MB, 512)) {
      Home home = on(drive).with("defaults.persistent=false");
      home.run(cache -> assertRefused(home, "in use by a manager"));
    }
  }

  @Test
  void path_thatIsAPipe_isRefused() {
    Path pipe = scratch.resolve("pipe");
    assumeTrue(run("mkfifo", pipe).isPresent(), "there is no mkfifo");
    assertRefused(on(pipe), "Cannot use " + pipe);
  }

  /** Leaves the size to be detected. */
  private Home on(Object paths) {
    Home home = Home.in(scratch.resolve("cache"));
    var settings = home.settings().stream().filter(setting -> !setting.startsWith("flash.size="));
    return new Home(home.directory(), settings.toList()).with("flash.paths=" + paths);
  }

  private static void makeFileSystem(LoopDevice drive) {
    assumeTrue(run("mkfs.ext4", "-q", "-F", drive).isPresent(), "there is no mkfs.ext4");
  }
}
