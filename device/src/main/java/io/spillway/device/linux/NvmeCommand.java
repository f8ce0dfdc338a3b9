package io.spillway.device.linux;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * NVMe commands as {@code struct nvme_uring_cmd} of {@code linux/nvme_ioctl.h}, to which a test
 * holds the offsets. The meaning of each command dword is the NVMe specification's.
 */
final class NvmeCommand {
  static final int NVME_URING_CMD_IO = 0xC0484E80;

  static final int BYTES = 72;
  static final int OPCODE_AT = 0;
  static final int NSID_AT = 4;
  static final int ADDR_AT = 24;
  static final int DATA_LEN_AT = 36;
  static final int CDW10_AT = 40;
  static final int CDW11_AT = 44;
  static final int CDW12_AT = 48;
  static final int CDW13_AT = 52;

  private static final int WRITE = 0x01;
  private static final int IO_MANAGEMENT_RECEIVE = 0x12;
  private static final int RECLAIM_UNIT_HANDLE_STATUS = 1;
  private static final int DATA_PLACEMENT_DIRECTIVE = 2;

  private NvmeCommand() {}

  /** Dwords 10 and 11 hold the first block, 12 the count and directive, 13 the placement. */
  static byte[] write(
      int namespace, long address, int bytes, long firstBlock, int blocks, int placementId) {
    return command(WRITE, namespace, address, bytes)
        .putLong(CDW10_AT, firstBlock)
        .putInt(CDW12_AT, (DATA_PLACEMENT_DIRECTIVE << 20) | (blocks - 1))
        .putInt(CDW13_AT, placementId << 16)
        .array();
  }

  /** Asks for the first so many bytes of the namespace's list of placement identifiers. */
  static byte[] handleStatus(int namespace, long address, int bytes) {
    return command(IO_MANAGEMENT_RECEIVE, namespace, address, bytes)
        .putInt(CDW10_AT, RECLAIM_UNIT_HANDLE_STATUS)
        .putInt(CDW11_AT, bytes / Integer.BYTES - 1)
        .array();
  }

  private static ByteBuffer command(int opcode, int namespace, long address, int bytes) {
    return ByteBuffer.allocate(BYTES)
        .order(ByteOrder.LITTLE_ENDIAN)
        .put(OPCODE_AT, (byte) opcode)
        .putInt(NSID_AT, namespace)
        .putLong(ADDR_AT, address)
        .putInt(DATA_LEN_AT, bytes);
  }
}
