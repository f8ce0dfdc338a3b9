package io.spillway.device;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * RAID-0 over other devices. Of {@code n} members, stripe {@code s} lies on member {@code s % n},
 * as its stripe {@code s / n}. That does not depend on the size, so a set can grow and shrink in
 * place.
 */
public final class StripedDevice extends Device {
  private final List<Device> members;
  private final long startBytes;
  private final int stripeBytes;
  private final Closeable owner;

  /** By this device's handle, the placement on each member. */
  private final List<List<Placement>> placements = new CopyOnWriteArrayList<>();

  /**
   * Stripes the members from {@code startBytes} on, and leaves what comes before alone.
   *
   * @param owner is closed with this device, and closes the members
   */
  public StripedDevice(
      List<Device> members, long startBytes, int stripeBytes, long sizeBytes, Closeable owner) {
    super(sizeBytes, members.stream().mapToInt(Device::alignmentBytes).max().orElseThrow());
    if (stripeBytes <= 0 || (startBytes | stripeBytes) % alignmentBytes() != 0) {
      throw new IllegalArgumentException(
          "Stripes of %d bytes from %d are not aligned to %d"
              .formatted(stripeBytes, startBytes, alignmentBytes()));
    }
    long neededBytes = startBytes + shareBytes(sizeBytes, members.size(), stripeBytes);
    if (members.stream().anyMatch(member -> member.sizeBytes() < neededBytes)) {
      throw new IllegalArgumentException("Each member needs " + neededBytes + " bytes");
    }
    this.members = List.copyOf(members);
    this.startBytes = startBytes;
    this.stripeBytes = stripeBytes;
    this.owner = owner;
    placements.add(Collections.nCopies(members.size(), Placement.DEFAULT));
  }

  /** How many bytes of each member a device of this size takes. */
  public static long shareBytes(long sizeBytes, int members, int stripeBytes) {
    long rowBytes = (long) members * stripeBytes;
    return (sizeBytes + rowBytes - 1) / rowBytes * stripeBytes;
  }

  @Override
  public boolean readsAsynchronously() {
    return members.stream().anyMatch(Device::readsAsynchronously);
  }

  @Override
  public synchronized Placement allocatePlacement() {
    List<Placement> each = members.stream().map(Device::allocatePlacement).toList();
    if (each.equals(placements.get(Placement.DEFAULT.handle()))) {
      return Placement.DEFAULT;
    }
    placements.add(each);
    return new Placement(placements.size() - 1);
  }

  @Override
  protected void readMedium(long offset, ByteBuffer dst) throws IOException {
    for (long at = offset; dst.hasRemaining(); at += leftInStripe(at)) {
      members.get(memberAt(at)).read(positionOf(at), takePiece(at, dst));
    }
  }

  @Override
  protected boolean startRead(long offset, int length, ReadCallback callback) {
    if (length <= leftInStripe(offset)) {
      return members.get(memberAt(offset)).tryReadAsync(positionOf(offset), length, callback);
    }
    var gathered = new GatheredRead(length, callback);
    for (int done = 0; done < length; ) {
      int piece = Math.min(length - done, leftInStripe(offset + done));
      if (!startRead(offset + done, piece, gathered.piece(done, piece))) {
        return false;
      }
      done += piece;
    }
    return true;
  }

  @Override
  protected void writeMedium(long offset, ByteBuffer src, Placement placement) throws IOException {
    List<Placement> each = placements.get(placement.handle());
    for (long at = offset; src.hasRemaining(); at += leftInStripe(at)) {
      int member = memberAt(at);
      members.get(member).write(positionOf(at), takePiece(at, src), each.get(member));
    }
  }

  @Override
  protected void syncMedium() throws IOException {
    for (Device member : members) {
      member.sync();
    }
  }

  @Override
  protected void closeMedium() throws IOException {
    owner.close();
  }

  private int memberAt(long offset) {
    return (int) (offset / stripeBytes % members.size());
  }

  private long positionOf(long offset) {
    return startBytes + offset / stripeBytes / members.size() * stripeBytes + offset % stripeBytes;
  }

  private int leftInStripe(long offset) {
    return stripeBytes - (int) (offset % stripeBytes);
  }

  /** Returns the part of the buffer that lies in the offset's stripe, and moves past it. */
  private ByteBuffer takePiece(long offset, ByteBuffer buffer) {
    int start = buffer.position();
    int length = Math.min(buffer.remaining(), leftInStripe(offset));
    return buffer.position(start + length).slice(start, length);
  }
}
