package io.spillway.navy.testing;

import io.spillway.navy.journal.Metadata;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * A journal and a checkpoint in memory, which knows what a kill and a power cut would leave of
 * them. It is for one thread.
 */
public final class MemoryMetadata implements Metadata {
  public static final int RESERVED_BYTES = 4096;

  private static final int SECTOR_BYTES = 512;

  /** A place in a call. */
  public enum Point {
    BEFORE_CHANGE,
    /** Between two records of a checkpoint. */
    IN_CHECKPOINT,
    AFTER_CHANGE
  }

  /** Is told of each point, and may fail the call there. */
  @FunctionalInterface
  public interface Observer {
    void reached(Point point) throws IOException;
  }

  /** The last checkpoint that was synced, and all since. Null stands for no file. */
  private final List<byte[]> checkpoints = new ArrayList<>();

  private Observer observer = point -> {};
  private int ringBytes;
  private ByteBuffer journal;
  private byte[] syncedJournal;
  private long bootId;
  private boolean checkpointing;

  public MemoryMetadata(int ringBytes) {
    this.ringBytes = ringBytes;
    checkpoints.add(null);
  }

  public void observe(Observer newObserver) {
    observer = newObserver;
  }

  public void setRingBytes(int bytes) {
    ringBytes = bytes;
  }

  /** Whether records have reached the end of the ring, and so gone round. */
  public boolean hasWrapped() {
    return journal != null
        && journal.capacity() > ringBytes
        && journal.getLong(journal.capacity() - Long.BYTES) != 0;
  }

  /** What the next process would find if this one were killed now. */
  public MemoryMetadata survivor() {
    var copy = new MemoryMetadata(ringBytes);
    copy.checkpoints.clear();
    copy.checkpoints.addAll(checkpoints);
    copy.bootId = bootId;
    if (journal != null) {
      copy.setJournal(journalBytes());
      copy.syncedJournal = syncedJournal.clone();
    }
    return copy;
  }

  /** Reboots. Each sector and each file that was not synced may or may not have been written. */
  public void cutPower(RandomGenerator random) {
    bootId++;
    for (int at = 0; journal != null && at < syncedJournal.length; at += SECTOR_BYTES) {
      if (random.nextBoolean()) {
        journal.put(at, syncedJournal, at, Math.min(SECTOR_BYTES, syncedJournal.length - at));
      }
    }
    int version = random.nextInt(checkpoints.size());
    byte[] file = checkpoints.get(version);
    settle(version > 0 && random.nextInt(4) == 0 ? cutShort(file, random) : file);
  }

  /** Deletes one of the files, cuts it short, or flips one of its bits. */
  public void damage(RandomGenerator random) {
    if (random.nextBoolean()) {
      settle(damaged(newestCheckpoint(), random));
    } else {
      setJournal(damaged(journalBytes(), random));
      settle(newestCheckpoint());
    }
  }

  @Override
  public ByteBuffer journal() {
    return journal;
  }

  @Override
  public ByteBuffer replaceJournal(byte[] start, int sizeBytes) throws IOException {
    observer.reached(Point.BEFORE_CHANGE);
    setJournal(Arrays.copyOf(start, sizeBytes));
    syncedJournal = journalBytes();
    observer.reached(Point.AFTER_CHANGE);
    return journal;
  }

  @Override
  public void deleteJournal() {
    journal = null;
  }

  /** A sync that fails has still written, or else no protocol could withdraw a clean mark. */
  @Override
  public void syncJournal(int bytes) throws IOException {
    try {
      observer.reached(Point.BEFORE_CHANGE);
    } finally {
      journal.get(0, syncedJournal, 0, bytes);
    }
    observer.reached(Point.AFTER_CHANGE);
  }

  @Override
  public InputStream checkpoint() {
    byte[] file = newestCheckpoint();
    return file == null ? null : new ByteArrayInputStream(file);
  }

  /** A call from within another is refused: a second thread would have waited for the first. */
  @Override
  public void replaceCheckpoint(Contents contents, boolean sync) throws IOException {
    if (checkpointing) {
      throw new IOException("A checkpoint is being written");
    }
    checkpointing = true;
    try {
      var draft = new Draft();
      contents.writeTo(draft);
      observer.reached(Point.BEFORE_CHANGE);
      checkpoints.add(draft.bytes.toByteArray());
      observer.reached(Point.AFTER_CHANGE);
      if (sync) {
        checkpoints.subList(0, checkpoints.size() - 1).clear();
      }
    } finally {
      checkpointing = false;
    }
  }

  @Override
  public long bootId() {
    return bootId;
  }

  @Override
  public long reservedDeviceBytes() {
    return RESERVED_BYTES;
  }

  @Override
  public int maxRingBytes() {
    return ringBytes;
  }

  @Override
  public void close() {}

  /** Makes this checkpoint and the present journal what the drive holds. */
  private void settle(byte[] checkpoint) {
    checkpoints.clear();
    checkpoints.add(checkpoint);
    syncedJournal = journalBytes();
  }

  private byte[] newestCheckpoint() {
    return checkpoints.get(checkpoints.size() - 1);
  }

  private byte[] journalBytes() {
    if (journal == null) {
      return null;
    }
    byte[] bytes = new byte[journal.capacity()];
    journal.get(0, bytes);
    return bytes;
  }

  private void setJournal(byte[] bytes) {
    journal = bytes == null ? null : ByteBuffer.allocateDirect(bytes.length).put(0, bytes);
  }

  private static byte[] damaged(byte[] file, RandomGenerator random) {
    int way = random.nextInt(8);
    if (file == null || file.length == 0 || way == 0) {
      return null;
    } else if (way == 1) {
      return cutShort(file, random);
    }
    byte[] flipped = file.clone();
    int at = random.nextInt(way < 4 ? Math.min(64, file.length) : file.length);
    flipped[at] = (byte) (flipped[at] ^ 1 << random.nextInt(Byte.SIZE));
    return flipped;
  }

  private static byte[] cutShort(byte[] file, RandomGenerator random) {
    return Arrays.copyOf(file, random.nextInt(file.length));
  }

  private final class Draft extends OutputStream {
    final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

    @Override
    public void write(int b) {
      bytes.write(b);
    }

    @Override
    public void write(byte[] from, int offset, int length) throws IOException {
      bytes.write(from, offset, length);
      observer.reached(Point.IN_CHECKPOINT);
    }
  }
}
