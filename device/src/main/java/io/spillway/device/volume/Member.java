package io.spillway.device.volume;

import io.spillway.device.Closeables;
import io.spillway.device.Device;
import io.spillway.device.FileDevice;
import io.spillway.device.IoOptions;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One file or drive of a volume, open and locked. */
final class Member implements Closeable {
  final Path path;
  final Device device;

  /** What it carried when it was opened, and then what {@link #format} wrote. */
  @Nullable Label label;

  private final PathLock lock;
  private final boolean isFile;

  /** Set before the device is shared. */
  private boolean emptiesOnClose;

  private Member(Path path, Device device, PathLock lock, boolean isFile, @Nullable Label label) {
    this.path = path;
    this.device = device;
    this.lock = lock;
    this.isFile = isFile;
    this.label = label;
  }

  /**
   * Opens a path and writes nothing to it. A missing file is made.
   *
   * <p>Opening the device closes descriptors, which would drop a lock of this process. So the lock
   * is tried first, for the sake of a holder in this JVM, and taken for good afterwards. Another
   * process that gets in between wins it, and this one has not yet looked at a byte.
   */
  static synchronized Member open(Path path, long sizeBytes, IoOptions io, boolean mayFormat)
      throws IOException {
    List<Closeable> opened = new ArrayList<>();
    try {
      Drive drive = Drive.at(path);
      if (drive != null) {
        checkFit(drive, sizeBytes);
      }
      if (Files.exists(path)) {
        PathLock.acquire(path).close();
      }
      Device device = FileDevice.open(path, sizeBytes, io);
      opened.add(device);
      PathLock lock = PathLock.acquire(path);
      opened.add(lock);
      var survey = Survey.of(path, lock.file, drive == null ? Files.size(path) : drive.sizeBytes());
      if (survey.isForeign() && !mayFormat) {
        throw new IOException(
            "it holds data that is not Spillway's. To destroy that data, start once with"
                + " spillway.flash.format=true");
      }
      return new Member(path, device, lock, drive == null, survey.label());
    } catch (IOException e) {
      Closeables.abandon(opened, e);
      throw unusable(path, e);
    }
  }

  static IOException unusable(Path path, IOException cause) {
    return new IOException("Cannot use " + path + " for flash: " + cause.getMessage(), cause);
  }

  /** Empties a file, and durably labels the path. */
  void format(Label newLabel) throws IOException {
    try {
      trimTo(0);
      lock.file.seek(0);
      lock.file.write(Arrays.copyOf(newLabel.toBytes(), Survey.LABEL_AREA_BYTES));
      lock.file.getFD().sync();
    } catch (IOException e) {
      throw unusable(path, e);
    }
    label = newLabel;
    emptiesOnClose = !newLabel.persistent();
  }

  /** Gives a file's space beyond this size back. */
  void trimTo(long sizeBytes) throws IOException {
    if (isFile && lock.file.length() > sizeBytes) {
      lock.file.setLength(sizeBytes);
    }
  }

  @Override
  public void close() throws IOException {
    try (lock;
        device) {
      if (emptiesOnClose) { // before the device closes, and takes the lock with it
        emptiesOnClose = false;
        trimTo(Survey.LABEL_AREA_BYTES);
      }
    }
  }

  private static void checkFit(Drive drive, long sizeBytes) throws IOException {
    drive.checkIdle();
    if (drive.sizeBytes() < sizeBytes) {
      throw new IOException(
          "it has %d bytes, and its share needs %d. Lower spillway.flash.size"
              .formatted(drive.sizeBytes(), sizeBytes));
    }
  }
}
