package io.spillway.navy.journal;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.spillway.navy.engine.Hashes;
import io.spillway.navy.engine.Log;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A ring of records in a mapped file. An append is a copy and one more store, and survives the
 * process as soon as it returns. It never fails and never waits: if the ring laps the last
 * checkpoint, recovery sees that and starts empty; and if the file cannot be written, it is
 * deleted.
 *
 * <pre>
 * 0             24      32    40          48           4096
 * | file header | epoch | end | boot mark | clean mark | the ring |
 * </pre>
 *
 * Each word is little-endian and changes in one store. The epoch is drawn at a cold start. The end
 * counts all bytes ever appended, in 48 bits, below 16 bits of parity. The journal can be trusted
 * if the boot mark is this boot's, for then the page cache has all of it; or if the clean mark is
 * this end's, for then the drive has.
 */
public final class Journal {
  private static final Logger LOG = LoggerFactory.getLogger(Journal.class);

  private static final VarHandle WORD =
      MethodHandles.byteBufferViewVarHandle(long[].class, LITTLE_ENDIAN);

  private static final int EPOCH_AT = FileHeader.BYTES;
  private static final int END_AT = EPOCH_AT + Long.BYTES;
  private static final int BOOT_AT = END_AT + Long.BYTES;
  private static final int CLEAN_AT = BOOT_AT + Long.BYTES;
  private static final int RING_AT = 4096;
  private static final long END_MASK = (1L << 48) - 1;

  private final Metadata metadata;
  private final ByteBuffer file;
  private final int ringBytes;
  private final long epoch;

  /** Written under the monitor. The file's is not read again, as a lost write could set it back. */
  private volatile long end;

  @GuardedBy("this")
  private boolean markedClean;

  @GuardedBy("this")
  private boolean closed;

  /** Told of the first append after each call of {@link #notifyOfNextAppend}. */
  @GuardedBy("this")
  private Runnable listener = () -> {};

  @GuardedBy("this")
  private boolean listenerIsDue;

  private Journal(Metadata metadata, ByteBuffer file) {
    this.metadata = metadata;
    this.file = file;
    ringBytes = file.capacity() - RING_AT;
    epoch = word(EPOCH_AT);
    end = word(END_AT) & END_MASK;
  }

  /** Takes up the journal that was left, or throws why it cannot be trusted. */
  public static Journal reopen(Metadata metadata, ByteBuffer file) throws IOException {
    byte[] header = new byte[Math.min(FileHeader.BYTES, file.capacity())];
    file.get(0, header);
    if (FileHeader.JOURNAL.judge(header) != FileHeader.Verdict.CURRENT
        || file.capacity() <= RING_AT) {
      throw new IOException("the journal's header is damaged");
    }
    var journal = new Journal(metadata, file);
    if (journal.word(END_AT) != endWord(journal.end(), journal.epoch)) {
      throw new IOException("the journal's header is damaged");
    }
    if (journal.word(CLEAN_AT) != journal.cleanMark()
        && journal.word(BOOT_AT) != bootMark(metadata, journal.epoch)) {
      throw new IOException(
          "it was not closed, and the machine may have restarted since and lost the last changes");
    }
    return journal;
  }

  /**
   * Starts a journal with no records, whose positions go on from the given end. Once this returns,
   * no earlier clean mark can come back, even after a power cut.
   */
  public static Journal start(Metadata metadata, long epoch, long end, int ringBytes)
      throws IOException {
    byte[] header = new byte[CLEAN_AT + Long.BYTES];
    ByteBuffer.wrap(header)
        .order(LITTLE_ENDIAN)
        .put(FileHeader.JOURNAL.bytes())
        .putLong(epoch)
        .putLong(endWord(end, epoch))
        .putLong(bootMark(metadata, epoch));
    ByteBuffer file = metadata.journal();
    if (file == null || file.capacity() != RING_AT + ringBytes) {
      return new Journal(metadata, metadata.replaceJournal(header, RING_AT + ringBytes));
    }
    // Word by word, the boot mark before the clean mark: a journal that goes on stays trusted.
    ByteBuffer words = ByteBuffer.wrap(header).order(LITTLE_ENDIAN);
    for (int at = 0; at < header.length; at += Long.BYTES) {
      WORD.setRelease(file, at, words.getLong(at));
    }
    metadata.syncJournal(RING_AT);
    return new Journal(metadata, file);
  }

  public long epoch() {
    return epoch;
  }

  public long end() {
    return end;
  }

  public int ringBytes() {
    return ringBytes;
  }

  public Log channel(int channel) {
    return (type, payload) -> append(RecordCodec.encode(channel, type, payload));
  }

  /** Hands over the records from a position to the end, or throws if any is missing. */
  public void replay(long from, Consumer<LogRecord> consumer) throws IOException {
    if (from > end || from < end - ringBytes) {
      throw new IOException("the journal does not reach back to the checkpoint");
    }
    var reader = new RecordCodec(epoch, from);
    var in = new DataInputStream(new RingInput(from, end));
    while (reader.position() < end) {
      consumer.accept(reader.decode(in));
    }
  }

  /** Runs the listener, which must not block, at the next append. */
  public synchronized void notifyOfNextAppend(Runnable newListener) {
    listener = newListener;
    listenerIsDue = true;
  }

  /**
   * Declares that the drive holds everything, unless something was appended after the checkpoint
   * that says so began. The next append withdraws the mark.
   */
  public synchronized void markClean(long checkpointStart) throws IOException {
    if (!closed && checkpointStart == end()) {
      markedClean = true;
      MappedAccess.run(() -> setWord(CLEAN_AT, cleanMark()));
      metadata.syncJournal(RING_AT);
    }
  }

  /** Ignores all further appends: the mapping stays, and the file may soon be someone else's. */
  public synchronized void close() {
    closed = true;
  }

  private synchronized void append(byte[] record) {
    if (closed) {
      return;
    }
    try {
      if (markedClean) {
        withdrawCleanMark();
      }
      MappedAccess.run(() -> write(record));
    } catch (IOException e) {
      abandon(e);
      return;
    }
    end += record.length;
    if (listenerIsDue) {
      listenerIsDue = false;
      listener.run();
    }
  }

  private void write(byte[] record) {
    long position = end();
    RecordCodec.place(record, epoch, position);
    int at = (int) (position % ringBytes);
    int first = Math.min(record.length, ringBytes - at);
    file.put(RING_AT + at, record, 0, first);
    if (first < record.length) {
      file.put(RING_AT, record, first, record.length - first);
    }
    setWord(END_AT, endWord(position + record.length, epoch));
  }

  /** What it could not record may be a removal, so no later run may believe the rest. */
  @GuardedBy("this")
  private void abandon(IOException cause) {
    closed = true;
    try {
      metadata.deleteJournal();
      LOG.warn("The caches in {} will start empty next time: {}", metadata, cause.getMessage());
    } catch (IOException e) {
      LOG.error(
          "The journal can be neither written nor deleted. Delete {} before the next start, or old values may come back",
          metadata,
          e);
    }
  }

  @GuardedBy("this")
  private void withdrawCleanMark() throws IOException {
    markedClean = false;
    MappedAccess.run(() -> setWord(CLEAN_AT, 0));
    try {
      metadata.syncJournal(RING_AT);
    } catch (IOException e) {
      LOG.warn("The journal could not be synced; delete its directory if the power fails", e);
    }
  }

  private long cleanMark() {
    return Hashes.mix(~epoch, end());
  }

  private static long bootMark(Metadata metadata, long epoch) {
    return Hashes.mix(epoch, metadata.bootId());
  }

  private static long endWord(long end, long epoch) {
    return end | (end ^ end >>> 16 ^ end >>> 32 ^ epoch) << 48;
  }

  private void setWord(int at, long word) {
    WORD.setRelease(file, at, word);
  }

  private long word(int at) {
    return (long) WORD.getAcquire(file, at);
  }

  private final class RingInput extends InputStream {
    private final long end;
    private long position;

    RingInput(long from, long end) {
      this.position = from;
      this.end = end;
    }

    @Override
    public int read() {
      return position == end ? -1 : file.get(RING_AT + (int) (position++ % ringBytes)) & 0xff;
    }

    @Override
    public int read(byte[] into, int offset, int length) {
      int at = (int) (position % ringBytes);
      int count = (int) Math.min(Math.min(length, ringBytes - at), end - position);
      file.get(RING_AT + at, into, offset, count);
      position += count;
      return position == end && count == 0 && length > 0 ? -1 : count;
    }
  }
}
