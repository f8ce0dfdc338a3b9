package io.spillway.device.volume;

import static java.util.Comparator.comparingInt;
import static java.util.Objects.requireNonNull;

import io.spillway.device.Closeables;
import io.spillway.device.Device;
import io.spillway.device.FileDevice;
import io.spillway.device.IoOptions;
import io.spillway.device.StripedDevice;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A set of paths, open and locked, on its way to becoming one striped device. Nothing is written
 * until {@link #format}, so the caller can still turn back.
 *
 * <p>A path is a file, a drive or a directory. A directory stands for a file of a fixed name in it,
 * or without persistence for a private file, which needs neither a label nor a lock.
 */
public final class Volume implements Closeable {
  private static final String FILE_IN_DIRECTORY = "spillway.stripe";

  /**
   * What to open.
   *
   * @param mayFormat whether to take over paths that hold a stranger's data, or another key's
   */
  public record Plan(
      List<Path> paths,
      long sizeBytes,
      int stripeBytes,
      IoOptions io,
      boolean persistent,
      boolean mayFormat) {}

  private final Plan plan;
  private final List<Member> members = new ArrayList<>();
  private final List<Device> privateFiles = new ArrayList<>();

  private Volume(Plan plan) {
    this.plan = plan;
  }

  /** The most that these paths hold, if all of them are drives. */
  public static OptionalLong capacityBytes(List<Path> paths, int stripeBytes) throws IOException {
    long smallestBytes = Long.MAX_VALUE;
    for (Path path : paths) {
      try {
        Drive drive = Drive.at(path);
        if (drive == null) {
          return OptionalLong.empty();
        }
        smallestBytes = Math.min(smallestBytes, drive.sizeBytes());
      } catch (IOException e) {
        throw Member.unusable(path, e);
      }
    }
    long stripes = Math.max(0, smallestBytes - Survey.LABEL_AREA_BYTES) / stripeBytes;
    return OptionalLong.of(stripes * stripeBytes * paths.size());
  }

  /** Opens every path, or throws naming one that is in use or not ours to write. */
  public static Volume open(Plan plan, Encryption encryption) throws IOException {
    var volume = new Volume(plan);
    try {
      for (Path path : plan.paths) {
        volume.add(path, encryption);
      }
      return volume;
    } catch (IOException | RuntimeException e) {
      Closeables.abandon(List.of(volume), e);
      throw e;
    }
  }

  /** Says why these paths are not, in any order, the volume with this label; or returns null. */
  public @Nullable String conflictWith(Label expected) {
    Set<Integer> positions = new HashSet<>();
    for (Member member : members) {
      Label label = member.label;
      if (label == null) {
        return member.path + " is new, or has lost its label";
      } else if (!label.at(0).equals(expected)) {
        return member.path + " has been used for another volume";
      } else if (!positions.add(label.position())) {
        return member.path + " is a copy of another of the paths";
      }
    }
    return null;
  }

  /** The paths on which some directory has kept persistent caches. */
  public List<Path> persistentPaths() {
    return members.stream()
        .filter(member -> member.label != null && member.label.persistent())
        .map(member -> member.path)
        .toList();
  }

  /** Makes the paths, in the order given, an empty volume with this label. */
  public void format(Label label) throws IOException {
    for (int position = 0; position < members.size(); position++) {
      members.get(position).format(label.at(position));
    }
  }

  /** Stripes the paths in the order of their labels. Closing the device closes this volume. */
  public Device stripe() throws IOException {
    members.sort(comparingInt(member -> requireNonNull(member.label).position()));
    List<Device> devices = new ArrayList<>();
    for (Member member : members) {
      member.trimTo(memberBytes());
      devices.add(member.device);
    }
    devices.addAll(privateFiles);
    return new StripedDevice(
        devices, Survey.LABEL_AREA_BYTES, plan.stripeBytes, plan.sizeBytes, /* owner= */ this);
  }

  @Override
  public void close() throws IOException {
    Closeables.closeAll(
        List.<Closeable>of(
            () -> Closeables.closeAll(members), () -> Closeables.closeAll(privateFiles)));
  }

  private void add(Path path, Encryption encryption) throws IOException {
    boolean isDirectory = Files.isDirectory(path);
    if (isDirectory && !plan.persistent) {
      privateFiles.add(FileDevice.temporary(path, memberBytes(), plan.io));
      return;
    }
    Path file = isDirectory ? path.resolve(FILE_IN_DIRECTORY) : path;
    Member member = Member.open(file, memberBytes(), plan.io, plan.mayFormat);
    members.add(member);
    if (member.label != null && !plan.mayFormat) {
      member.label.checkKey(encryption, file, "start once with spillway.flash.format=true");
    }
  }

  private long memberBytes() {
    return Survey.LABEL_AREA_BYTES
        + StripedDevice.shareBytes(plan.sizeBytes, plan.paths.size(), plan.stripeBytes);
  }
}
