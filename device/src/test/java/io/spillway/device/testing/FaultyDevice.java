package io.spillway.device.testing;

import io.spillway.device.Device;
import io.spillway.device.MemoryDevice;
import io.spillway.device.Placement;
import io.spillway.device.ReadCallback;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/**
 * A memory device that suffers the faults of {@link Fault} on demand, and holds operations at pause
 * points. It starts healthy, and any thread may change it at any time. The same seed and the same
 * order of operations give the same damage.
 *
 * <pre>{@code
 * var device = FaultyDevice.seeded(seed, 1 << 20).failing(Fault.TORN_WRITE, 0.02);
 * device.failNext(Fault.READ_ERROR);
 * PausePoint write = device.holdNextWrite();
 * }</pre>
 */
public final class FaultyDevice extends Device {
  /** Whether an operation is held before or after its bytes move. */
  public enum Phase {
    BEFORE,
    AFTER
  }

  private record Hold(Phase phase, PausePoint point) {}

  private static final Set<Fault> READ_FAULTS = EnumSet.of(Fault.READ_ERROR, Fault.FLIPPED_READ);
  private static final Set<Fault> WRITE_FAULTS =
      EnumSet.range(Fault.WRITE_ERROR, Fault.MISDIRECTED_WRITE);

  private final long seed;
  private final Random random;
  private final Device medium;
  private final AtomicLong reads = new AtomicLong();
  private final AtomicLong writes = new AtomicLong();
  private final Queue<Runnable> readsInFlight = new ConcurrentLinkedQueue<>();
  private final Map<Long, Placement> placements = new ConcurrentHashMap<>();
  private final AtomicInteger lastHandle = new AtomicInteger();
  private volatile boolean asynchronous;
  private final Queue<Hold> readHolds = new ConcurrentLinkedQueue<>();
  private final Queue<Hold> writeHolds = new ConcurrentLinkedQueue<>();
  private final Queue<PausePoint> pausePoints = new ConcurrentLinkedQueue<>();

  // Guarded by this.
  private final Map<Fault, Double> rates = new EnumMap<>(Fault.class);
  private final List<Fault> oneShots = new ArrayList<>();
  private final Map<Fault, Long> injected = new EnumMap<>(Fault.class);

  private FaultyDevice(long seed, long sizeBytes, int alignmentBytes, Device medium) {
    super(sizeBytes, alignmentBytes);
    this.seed = seed;
    this.random = new Random(seed);
    this.medium = medium;
  }

  public static FaultyDevice seeded(long seed, long sizeBytes) {
    return seeded(seed, sizeBytes, 1);
  }

  public static FaultyDevice seeded(long seed, long sizeBytes, int alignmentBytes) {
    return new FaultyDevice(
        seed, sizeBytes, alignmentBytes, new MemoryDevice(sizeBytes + alignmentBytes - 1));
  }

  /** Adds pause points to a real device. Faults that write part of a block need memory. */
  public static FaultyDevice over(Device medium) {
    return new FaultyDevice(0, medium.sizeBytes(), medium.alignmentBytes(), medium);
  }

  /** Sets the share of operations, from 0 to 1, that suffer the fault. */
  public synchronized FaultyDevice failing(Fault fault, double rate) {
    if (!(rate >= 0 && rate <= 1)) {
      throw new IllegalArgumentException("A rate lies between 0 and 1, not at " + rate);
    }
    rates.put(fault, rate);
    return this;
  }

  /** Sets the rate of every fault. */
  public synchronized FaultyDevice failingEveryWay(double rate) {
    for (Fault fault : Fault.values()) {
      failing(fault, rate);
    }
    return this;
  }

  /** Makes the next operation that can suffer this fault do so. Calls queue up. */
  public synchronized FaultyDevice failNext(Fault fault) {
    oneShots.add(fault);
    return this;
  }

  /** Stops all further faults. */
  public synchronized void heal() {
    rates.clear();
    oneShots.clear();
  }

  /** Flips a bit of the stored byte at {@code offset}, now. */
  public void corrupt(long offset) throws IOException {
    ByteBuffer stored = ByteBuffer.allocate(1);
    medium.read(offset, stored);
    medium.write(offset, flipOneBit(stored.flip()));
  }

  public PausePoint holdNextRead() {
    return holdNextRead(Phase.BEFORE);
  }

  public PausePoint holdNextRead(Phase phase) {
    return hold(readHolds, phase);
  }

  public PausePoint holdNextWrite() {
    return holdNextWrite(Phase.BEFORE);
  }

  public PausePoint holdNextWrite(Phase phase) {
    return hold(writeHolds, phase);
  }

  /** Reads begun, with those that failed or are being held. */
  public long reads() {
    return reads.get();
  }

  /** Writes begun, with those that failed or are being held. */
  public long writes() {
    return writes.get();
  }

  /** How often the fault has struck. */
  public synchronized long injected(Fault fault) {
    return injected.getOrDefault(fault, 0L);
  }

  /** Accepts asynchronous reads from now on. Each stays in flight until {@link #completeReads}. */
  public FaultyDevice asynchronous() {
    asynchronous = true;
    return this;
  }

  public int readsInFlight() {
    return readsInFlight.size();
  }

  /** Carries out the asynchronous reads that are in flight, and calls back on this thread. */
  public void completeReads() {
    for (int left = readsInFlight.size(); left > 0; left--) {
      readsInFlight.remove().run();
    }
  }

  /** The placement of the last write at each offset. */
  public Map<Long, Placement> placements() {
    return Map.copyOf(placements);
  }

  @Override
  public Placement allocatePlacement() {
    return new Placement(lastHandle.incrementAndGet());
  }

  @Override
  public boolean readsAsynchronously() {
    return asynchronous;
  }

  @Override
  protected boolean startRead(long offset, int length, ReadCallback callback) {
    return asynchronous && readsInFlight.add(() -> completeRead(offset, length, callback));
  }

  private void completeRead(long offset, int length, ReadCallback callback) {
    ByteBuffer bytes = ByteBuffer.allocate(length).order(ByteOrder.LITTLE_ENDIAN);
    try {
      readMedium(offset, bytes);
      callback.completed(bytes.flip());
    } catch (IOException e) {
      callback.failed(e);
    }
  }

  @Override
  public String toString() {
    return "FaultyDevice(seed " + seed + ")";
  }

  @Override
  protected void readMedium(long offset, ByteBuffer dst) throws IOException {
    reads.incrementAndGet();
    Hold hold = readHolds.poll();
    pause(hold, Phase.BEFORE);
    try {
      readWith(draw(READ_FAULTS), offset, dst.slice());
      dst.position(dst.limit());
    } finally {
      pause(hold, Phase.AFTER);
    }
  }

  @Override
  protected void writeMedium(long offset, ByteBuffer src, Placement placement) throws IOException {
    writes.incrementAndGet();
    placements.put(offset, placement);
    Hold hold = writeHolds.poll();
    pause(hold, Phase.BEFORE);
    try {
      writeWith(draw(WRITE_FAULTS), offset, src.slice());
      src.position(src.limit());
    } finally {
      pause(hold, Phase.AFTER);
    }
  }

  @Override
  protected void syncMedium() throws IOException {
    if (draw(Set.of(Fault.SYNC_ERROR)) != null) {
      throw error("Input/output error");
    }
  }

  @Override
  protected void closeMedium() throws IOException {
    medium.close();
    completeReads();
    pausePoints.forEach(PausePoint::release);
  }

  private void readWith(Fault fault, long offset, ByteBuffer dst) throws IOException {
    if (fault == Fault.READ_ERROR) {
      byte[] noise = new byte[dst.remaining()];
      random.nextBytes(noise);
      dst.put(noise);
      throw error("Input/output error");
    }
    medium.read(offset, dst);
    if (fault == Fault.FLIPPED_READ) {
      flipOneBit(dst);
    }
  }

  private void writeWith(Fault fault, long offset, ByteBuffer src) throws IOException {
    if (fault == null) {
      medium.write(offset, src);
      return;
    }
    int length = src.remaining();
    switch (fault) {
      case WRITE_ERROR -> {
        medium.write(offset, src.limit(random.nextInt(length + 1)));
        throw error("Input/output error");
      }
      case NO_SPACE -> throw error("No space left on device");
      case FLIPPED_WRITE ->
          medium.write(offset, flipOneBit(ByteBuffer.allocate(length).put(src).flip()));
      case TORN_WRITE -> tear(offset, src);
      case MISDIRECTED_WRITE -> misdirect(offset, src);
      case LOST_WRITE -> {}
      default -> throw new AssertionError(fault);
    }
  }

  private void tear(long offset, ByteBuffer src) throws IOException {
    if (src.remaining() == 1) {
      return;
    }
    int cut = random.nextInt(1, src.remaining());
    if (random.nextBoolean()) {
      medium.write(offset, src.limit(cut));
    } else {
      medium.write(offset + cut, src.position(cut));
    }
  }

  private void misdirect(long offset, ByteBuffer src) throws IOException {
    int length = src.remaining();
    long first = offset % length;
    long places = (sizeBytes() - first) / length;
    if (places > 1) {
      long place = (offset / length + random.nextLong(1, places)) % places;
      medium.write(first + place * length, src);
    }
  }

  private ByteBuffer flipOneBit(ByteBuffer buffer) {
    int index = random.nextInt(buffer.limit());
    return buffer.put(index, (byte) (buffer.get(index) ^ (1 << random.nextInt(Byte.SIZE))));
  }

  /** Returns the fault that this operation suffers, or null. */
  private synchronized Fault draw(Set<Fault> possible) {
    Fault fault = oneShots.stream().filter(possible::contains).findFirst().orElse(null);
    if (fault != null) {
      oneShots.remove(fault);
    } else {
      fault = drawByRate(possible);
    }
    if (fault != null) {
      injected.merge(fault, 1L, Long::sum);
    }
    return fault;
  }

  private Fault drawByRate(Set<Fault> possible) {
    for (Fault fault : possible) {
      if (rates.containsKey(fault) && random.nextDouble() < rates.get(fault)) {
        return fault;
      }
    }
    return null;
  }

  private PausePoint hold(Queue<Hold> holds, Phase phase) {
    var point = new PausePoint();
    pausePoints.add(point);
    holds.add(new Hold(phase, point));
    return point;
  }

  private static void pause(Hold hold, Phase phase) {
    if (hold != null && hold.phase() == phase) {
      hold.point().arrive();
    }
  }

  private IOException error(String message) {
    return new IOException(message + ", injected by " + this);
  }
}
