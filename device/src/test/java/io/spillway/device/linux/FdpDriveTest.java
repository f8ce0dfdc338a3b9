package io.spillway.device.linux;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.junit.jupiter.api.Assumptions.abort;

import io.spillway.device.BufferPool;
import io.spillway.device.IoEngine;
import io.spillway.device.testing.Kernel;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs against a model of a drive, which reads commands as the NVMe specification lays them out.
 */
class FdpDriveTest {
  private static final NvmeNamespace PARTITION =
      new NvmeNamespace(Path.of("/dev/ng1n2"), 7, 512, 8192, 1 << 20, 1 << 16);

  private final List<ByteBuffer> commands = new ArrayList<>();
  @TempDir Path directory;

  @BeforeEach
  void hasNativeAccess() {
    Kernel.assumeHas(IoEngine.IO_URING);
  }

  @Test
  void write_bytes() {
    byte[] command = NvmeCommand.write(7, 0x1122334455667000L, 8192, 0x1_0000_0002L, 16, 0x8003);
    assertThat(HexFormat.of().formatHex(command))
        .isEqualTo(
            "01000000" // Write
                + "07000000" // namespace
                + "00".repeat(16) // dwords 2 and 3, metadata
                + "0070665544332211" // data
                + "00000000" // metadata length
                + "00200000" // data length
                + "0200000001000000" // starting block
                + "0f002000" // blocks less one, directive type 2
                + "00000380" // directive specific: the placement identifier
                + "00".repeat(16));
  }

  @Test
  void handleStatus_bytes() {
    assertThat(HexFormat.of().formatHex(NvmeCommand.handleStatus(7, 0x1000, 80)))
        .isEqualTo(
            "12000000" // I/O Management Receive
                + "07000000"
                + "00".repeat(16)
                + "0010000000000000"
                + "00000000"
                + "50000000"
                + "01000000" // Reclaim Unit Handle Status
                + "13000000" // dwords less one
                + "00".repeat(24));
  }

  @Test
  void allocateHandle_countsFromOneThenSharesTheDefault() throws IOException {
    FdpDrive drive = drive(10, 11, 12);
    assertThat(IntStream.range(0, 4).map(i -> drive.allocateHandle())).containsExactly(1, 2, 0, 0);
  }

  @Test
  void write_overTheTransferLimit_isSplitAndCarriesItsPlacement() throws IOException {
    FdpDrive drive = drive(10, 0x8003);
    ByteBuffer data = BufferPool.allocateAligned(4 * 4096).position(4096);
    commands.clear();
    drive.write(4096, data, 1);
    long address = Libc.address(data);
    assertThat(data.hasRemaining()).isFalse();
    assertThat(commands)
        .map(ByteBuffer::array)
        .containsExactly(
            NvmeCommand.write(7, address + 4096, 8192, 2048 + 8, 16, 0x8003),
            NvmeCommand.write(7, address + 3 * 4096, 4096, 2048 + 24, 8, 0x8003));
  }

  @Test
  void write_pastThePartition_isNotSent() throws IOException {
    FdpDrive drive = drive(10);
    commands.clear();
    assertThatIOException()
        .isThrownBy(() -> drive.write((1 << 16) - 4096, BufferPool.allocateAligned(8192), 0));
    assertThat(commands).isEmpty();
  }

  @Test
  void open_withoutHandlesOrOnAFile_saysWhy() {
    assertThatIOException().isThrownBy(this::drive).withMessageContaining("no placement handles");
    assertThatIOException()
        .isThrownBy(() -> FdpDrive.open(directory))
        .withMessageContaining("raw NVMe drive");
  }

  @Test
  void namespace_ofAPartition_comesFromSysfs() throws IOException {
    attribute("nsid", 7);
    attribute("queue/logical_block_size", 512);
    attribute("queue/max_hw_sectors_kb", 128);
    attribute("queue/max_segments", 2);
    attribute("nvme1n2p3/start", 2048);
    attribute("nvme1n2p3/size", 128);
    assertThat(NvmeNamespace.of(Path.of("/dev/nvme1n2p3"), directory)).isEqualTo(PARTITION);
  }

  @Test
  void command_toAPlainFile_passesThroughTheKernelAndIsUnsupported() throws IOException {
    Path file = Files.createFile(directory.resolve("plain"));
    UringPort port;
    try {
      port = new UringPort(file);
    } catch (IOException e) {
      port = abort("This kernel has no wide rings: " + e.getMessage());
    }
    try (UringPort open = port) {
      for (int i = 0; i < 5; i++) { // goes round the rings
        assertThatIOException()
            .isThrownBy(() -> open.execute(NvmeCommand.handleStatus(1, 0, 16)))
            .withMessage(Libc.failure("An NVMe command", /* EOPNOTSUPP */ 95).getMessage());
      }
    }
  }

  private void attribute(String name, long value) throws IOException {
    Path file = directory.resolve("nvme1n2").resolve(name);
    Files.createDirectories(file.getParent());
    Files.writeString(file, value + "\n");
  }

  private FdpDrive drive(int... placementIds) throws IOException {
    var status = ByteBuffer.allocate(16 + 32 * placementIds.length).order(ByteOrder.LITTLE_ENDIAN);
    status.putShort(14, (short) placementIds.length);
    for (int i = 0; i < placementIds.length; i++) {
      status.putShort(16 + 32 * i, (short) placementIds[i]).putShort(18 + 32 * i, (short) i);
    }
    return new FdpDrive(
        PARTITION,
        new NvmePort() {
          @Override
          public void execute(byte[] bytes) {
            ByteBuffer command = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
            commands.add(command);
            if (command.get(0) == 0x12) {
              int length = (command.getInt(44) + 1) * 4;
              Libc.view(command.getLong(24), length).put(0, status, 0, length);
            }
          }

          @Override
          public void close() {}
        });
  }
}
