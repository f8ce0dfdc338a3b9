package io.spillway.provider.manager;

import io.spillway.device.ChunkedDevice;
import io.spillway.device.Closeables;
import io.spillway.device.Device;
import io.spillway.device.FileDevice;
import io.spillway.device.volume.Encryption;
import io.spillway.device.volume.Label;
import io.spillway.device.volume.Volume;
import io.spillway.navy.Driver;
import io.spillway.navy.persistence.PersistentDirectory;
import io.spillway.provider.settings.FlashSettings;
import io.spillway.provider.settings.VolumeSettings;
import java.io.Closeable;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Builds a manager's device: encryption, over chunking, over either stripes or one file.
 *
 * <p>Whatever can refuse to open does so before the first write. A cold start then goes in an order
 * that a kill can cut anywhere: delete the checkpoint, label the paths, and last record the label
 * in the directory. So a checkpoint never lies beside the label of a volume that it does not
 * describe.
 */
final class Devices {
  private static final Logger LOG = LoggerFactory.getLogger(Devices.class);

  private static final long MAX_JOURNAL_BYTES = 1 << 30;

  private interface Step<T> {
    T take() throws IOException;
  }

  private final FlashSettings flash;
  private final VolumeSettings settings;
  private final Encryption encryption;

  /** What to close if a later step fails. */
  private final List<Closeable> opened = new ArrayList<>();

  private Devices(FlashSettings flash, ClassLoader loader) throws IOException {
    this.flash = flash;
    this.settings = flash.volume();
    this.encryption = Encryptions.of(settings, loader);
  }

  /** Opens a device whose bytes no later run reads. */
  static Device scratch(FlashSettings flash, ClassLoader loader) throws IOException {
    var devices = new Devices(flash, loader);
    return devices.closingOnFailure(devices::openScratch);
  }

  /** Opens the directory and its device, and recovers what they hold. */
  static Driver recover(FlashSettings flash, ClassLoader loader, URI manager) throws IOException {
    var devices = new Devices(flash, loader);
    Step<Driver> start = devices.closingOnFailure(() -> devices.examine(manager));
    try {
      return devices.closingOnFailure(start);
    } catch (IOException e) {
      if (!devices.lacksRoom()) {
        throw e;
      }
      LOG.warn(
          "No cache persists in this run, since the volume of {} has no room for a journal: {}",
          flash.directory(),
          e.getMessage());
      return new Driver(devices.closingOnFailure(devices::openScratch), flash.navy());
    }
  }

  private Device openScratch() throws IOException {
    Label label = newLabel(/* persistent= */ false);
    if (settings.paths().isEmpty()) {
      return wrap(
          own(FileDevice.temporary(flash.directory(), flash.sizeBytes(), flash.io())), label);
    }
    Volume volume = openVolume(/* persistent= */ false);
    if (!volume.persistentPaths().isEmpty()) {
      LOG.warn(
          "The persistent caches on {} are dropped: this manager has persistence off",
          volume.persistentPaths());
    }
    volume.format(label);
    return wrap(volume.stripe(), label);
  }

  /** Locks and checks all that is stored, and returns the step that starts to write. */
  private Step<Driver> examine(URI manager) throws IOException {
    var directory = own(PersistentDirectory.open(flash.directory(), manager.toString()));
    byte[] recorded = directory.volumeLabel();
    Label label = recorded == null ? Label.PLAIN : Label.parse(recorded, directory);
    if (label != null) {
      label.checkKey(encryption, "The flash of " + directory, "delete that directory");
    }
    Volume volume = settings.paths().isEmpty() ? null : openVolume(/* persistent= */ true);
    Label fresh = newLabel(/* persistent= */ true);
    String conflict = conflict(label, fresh, volume);
    if (label != null && conflict == null) {
      return () -> start(directory, volume, label);
    }
    return () -> {
      empty(directory, volume, fresh, conflict);
      return start(directory, volume, fresh);
    };
  }

  private Driver start(PersistentDirectory directory, @Nullable Volume volume, Label label)
      throws IOException {
    Device medium = volume != null ? volume.stripe() : own(openDataFile(directory));
    return Driver.recover(wrap(medium, label), directory, flash.navy());
  }

  /** Says why the checkpoint is not one for the device that is wanted now, or returns null. */
  private static @Nullable String conflict(
      @Nullable Label recorded, Label wanted, @Nullable Volume volume) {
    if (recorded == null) {
      return "the label of their volume is damaged";
    }
    String conflict = recorded.conflictWith(wanted);
    return conflict != null || volume == null ? conflict : volume.conflictWith(recorded);
  }

  private static void empty(
      PersistentDirectory directory, @Nullable Volume volume, Label label, @Nullable String why)
      throws IOException {
    if (directory.startOver()) {
      LOG.warn("The caches in {} start empty: {}", directory, why);
    } else if (volume != null && !volume.persistentPaths().isEmpty()) {
      LOG.warn(
          "The caches in {} start empty: what {} held was stored with another directory",
          directory,
          volume.persistentPaths());
    }
    if (volume != null) {
      volume.format(label);
    }
    if (!label.equals(Label.PLAIN)) {
      directory.setVolumeLabel(label.toBytes());
    }
  }

  private Device openDataFile(PersistentDirectory directory) throws IOException {
    long fileBytes = PersistentDirectory.DATA_HEADER_BYTES + flash.sizeBytes();
    return FileDevice.open(directory.dataFile(flash.sizeBytes()), fileBytes, flash.io());
  }

  private Volume openVolume(boolean persistent) throws IOException {
    var plan =
        new Volume.Plan(
            settings.paths(),
            flash.sizeBytes(),
            settings.stripeBytes(),
            flash.io(),
            persistent,
            settings.format());
    return own(Volume.open(plan, encryption));
  }

  private Label newLabel(boolean persistent) throws IOException {
    return Label.create(settings.paths().size(), settings.stripeBytes(), persistent, encryption);
  }

  private Device wrap(Device medium, Label label) throws IOException {
    int maxWriteBytes = settings.maxWriteBytes();
    Device chunked = maxWriteBytes == 0 ? medium : new ChunkedDevice(medium, maxWriteBytes);
    return encryption.wrap(chunked, label);
  }

  private boolean lacksRoom() {
    long wantedBytes =
        settings.paths().isEmpty()
            ? flash.sizeBytes()
            : Math.min(flash.sizeBytes(), MAX_JOURNAL_BYTES);
    return flash.directory().toFile().getUsableSpace() < wantedBytes;
  }

  private <T extends Closeable> T own(T resource) {
    opened.add(0, resource);
    return resource;
  }

  private <T> T closingOnFailure(Step<T> step) throws IOException {
    try {
      return step.take();
    } catch (IOException | RuntimeException | Error e) {
      Closeables.abandon(opened, e);
      opened.clear();
      throw e;
    }
  }
}
