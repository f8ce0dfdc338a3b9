package io.spillway.device.volume;

import io.spillway.device.BufferPool;
import java.io.FileInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A block device, as Linux describes it. Finding out does not open the device.
 *
 * @param sysfs its directory under {@code /sys}
 */
record Drive(Path sysfs, long sizeBytes) {
  private static final int TYPE_MASK = 0xF000;
  private static final int BLOCK_DEVICE = 0x6000;

  /** The unit of sysfs, whatever the drive's own. */
  private static final int SECTOR_BYTES = 512;

  /**
   * Returns the drive at a path, or null if there is a file, a directory or nothing.
   *
   * @throws IOException if the path is of no use as either
   */
  static @Nullable Drive at(Path path) throws IOException {
    if (!Files.exists(path)) {
      // A file made there would fill the machine's memory.
      if (path.startsWith("/dev") && !path.startsWith("/dev/shm")) {
        throw new IOException("there is no such drive");
      }
      return null;
    } else if (!Files.readAttributes(path, BasicFileAttributes.class).isOther()) {
      return null;
    } else if (!"Linux".equals(System.getProperty("os.name"))) {
      throw new IOException("it is not a file, and raw drives need Linux");
    } else if (((int) Files.getAttribute(path, "unix:mode") & TYPE_MASK) != BLOCK_DEVICE) {
      throw new IOException("it is neither a file nor a block device");
    }
    return describe((long) Files.getAttribute(path, "unix:rdev"));
  }

  /** Throws if the kernel is using the drive or a partition of it. */
  void checkIdle() throws IOException {
    List<String> mounts = words(Path.of("/proc/self/mountinfo"));
    List<String> swaps = words(Path.of("/proc/swaps"));
    List<Path> partitions = list(sysfs).stream().filter(Drive::isPartition).toList();
    for (Path part : Stream.concat(Stream.of(sysfs), partitions.stream()).toList()) {
      String node = "/dev/" + part.getFileName();
      List<Path> holders = list(part.resolve("holders"));
      if (mounts.contains(node) || words(part.resolve("dev")).stream().anyMatch(mounts::contains)) {
        throw new IOException(node + " is mounted");
      } else if (swaps.contains(node)) {
        throw new IOException(node + " is in use for swap");
      } else if (!holders.isEmpty()) {
        throw new IOException(node + " is part of " + holders.get(0).getFileName());
      }
    }
  }

  private static Drive describe(long device) throws IOException {
    long major = ((device >>> 8) & 0xfff) | ((device >>> 32) & 0xfffff000L);
    long minor = (device & 0xff) | ((device >>> 12) & 0xffffff00L);
    Path link = Path.of("/sys/dev/block", major + ":" + minor);
    if (!Files.exists(link)) {
      throw new IOException("its size is unknown, since " + link + " is missing");
    }
    Path sysfs = link.toRealPath();
    Path queue = isPartition(sysfs) ? sysfs.resolveSibling("queue") : sysfs.resolve("queue");
    int blockBytes = (int) number(queue.resolve("logical_block_size"));
    if (blockBytes > BufferPool.ALIGNMENT_BYTES) {
      throw new IOException(
          "its blocks have %d bytes, and at most %d are supported"
              .formatted(blockBytes, BufferPool.ALIGNMENT_BYTES));
    } else if (number(sysfs.resolve("ro")) != 0) {
      throw new IOException("it is read-only");
    }
    return new Drive(sysfs, number(sysfs.resolve("size")) * SECTOR_BYTES);
  }

  private static boolean isPartition(Path directory) {
    return Files.exists(directory.resolve("partition"));
  }

  private static List<Path> list(Path directory) throws IOException {
    try (Stream<Path> entries = Files.list(directory)) {
      return entries.toList();
    }
  }

  private static long number(Path file) throws IOException {
    return Long.parseLong(words(file).stream().findFirst().orElse("0"));
  }

  /** Returns none if the file is missing. */
  private static List<String> words(Path file) throws IOException {
    if (!Files.exists(file)) {
      return List.of();
    }
    try (var in = new FileInputStream(file.toFile())) {
      String text = new String(in.readAllBytes(), StandardCharsets.UTF_8);
      return Arrays.asList(text.strip().split("\\s+"));
    }
  }
}
