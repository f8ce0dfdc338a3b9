package io.spillway.device.linux;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What sysfs says of an NVMe block device, which may be a partition.
 *
 * @param characterDevice the whole namespace, for commands that bypass the block layer
 * @param startBytes where the block device begins in the namespace
 */
record NvmeNamespace(
    Path characterDevice,
    int id,
    int blockBytes,
    int maxTransferBytes,
    long startBytes,
    long sizeBytes) {
  private static final Pattern NAME = Pattern.compile("/dev/(nvme(\\d+n\\d+)(p\\d+)?)");
  private static final int SECTOR_BYTES = 512;
  private static final int PAGE_BYTES = 4096;
  private static final long MAX_BLOCKS = 1 << 16;

  static NvmeNamespace of(Path blockDevice, Path sysBlock) throws IOException {
    Matcher name = NAME.matcher(blockDevice.toString());
    if (!name.matches()) {
      throw new IOException("it needs a raw NVMe drive, such as /dev/nvme0n1");
    }
    Path disk = sysBlock.resolve("nvme" + name.group(2));
    boolean isPartition = name.group(3) != null;
    Path part = isPartition ? disk.resolve(name.group(1)) : disk;
    long blockBytes = number(disk, "queue/logical_block_size");
    if (blockBytes > PAGE_BYTES) {
      throw new IOException("the drive's blocks are larger than " + PAGE_BYTES + " bytes");
    }
    // Nobody splits a command for us, and each page of a buffer may take a segment.
    long maxBytes =
        Math.min(
            Math.min(number(disk, "queue/max_hw_sectors_kb") * 1024, MAX_BLOCKS * blockBytes),
            number(disk, "queue/max_segments") * PAGE_BYTES);
    return new NvmeNamespace(
        Path.of("/dev/ng" + name.group(2)),
        (int) number(disk, "nsid"),
        (int) blockBytes,
        (int) Math.max(PAGE_BYTES, maxBytes & -PAGE_BYTES),
        isPartition ? number(part, "start") * SECTOR_BYTES : 0,
        number(part, "size") * SECTOR_BYTES);
  }

  private static long number(Path directory, String attribute) throws IOException {
    Path file = directory.resolve(attribute);
    try {
      return Long.parseLong(Files.readString(file).strip());
    } catch (IOException | NumberFormatException e) {
      throw new IOException("there is no number in " + file, e);
    }
  }
}
