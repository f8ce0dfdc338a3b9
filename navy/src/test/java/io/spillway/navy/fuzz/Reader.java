package io.spillway.navy.fuzz;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.spillway.navy.engine.Item;
import io.spillway.navy.engine.Log;
import io.spillway.navy.journal.Checkpoint;
import io.spillway.navy.journal.Journal;
import io.spillway.navy.journal.LogRecord;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32C;

/**
 * The fuzz targets. Each edits a copy of what a killed driver left, recovers and uses it. Nothing
 * may throw, hang, or allocate much.
 *
 * <p>An input's first bit says whether checksums are made valid after the edits. Then come edits of
 * four bytes: which entry or record, where in it (2), and the byte to put there.
 */
public enum Reader {
  BUCKETS,
  REGIONS,
  JOURNAL,
  CHECKPOINT;

  static final String PROPERTY = "fuzz.reader";
  static final int EDIT_BYTES = 4;
  private static final int BUCKET_BYTES = 4096;
  private static final int RING_AT = 4096;
  private static final long MAX_ALLOCATED_BYTES = 32 << 20;
  private static final Image KILLED = new Image();
  private static final Image COPY = new Image();
  private static final int[] ITEM_AT = new int[Run.KEYS];

  private record Edit(int which, int where, byte value) {}

  static {
    try {
      leaveImage();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Has Jazzer instrument the classes before it starts to time inputs. */
  public static void fuzzerInitialize() throws IOException {
    valueOf(System.getProperty(PROPERTY)).hitsWithoutEdits();
    new Run(COPY).exercise(/* mayBeForged= */ false);
  }

  /** Jazzer's entry. */
  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    valueOf(System.getProperty(PROPERTY)).read(input);
  }

  /** How many keys an image with no edits gives back, after its records were written again. */
  int hitsWithoutEdits() throws IOException {
    damage(List.of(), /* forge= */ true);
    return new Run(COPY).readAll(/* mayBeForged= */ false);
  }

  void read(byte[] input) throws IOException {
    boolean forge = input.length > 0 && (input[0] & 1) != 0;
    List<Edit> edits = new ArrayList<>();
    for (int at = 1; at + EDIT_BYTES <= input.length; at += EDIT_BYTES) {
      int where = Short.toUnsignedInt(ByteBuffer.wrap(input).order(LITTLE_ENDIAN).getShort(at + 1));
      edits.add(new Edit(Byte.toUnsignedInt(input[at]), where, input[at + 3]));
    }
    damage(edits, forge);

    var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    new Run(COPY).exercise(forge && (this == BUCKETS || this == REGIONS));
    assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(MAX_ALLOCATED_BYTES);
  }

  private void damage(List<Edit> edits, boolean forge) throws IOException {
    COPY.copyFrom(KILLED);
    switch (this) {
      case BUCKETS -> edits.forEach(edit -> editBucket(edit, forge));
      case REGIONS -> edits.forEach(edit -> editEntry(edit, forge));
      case JOURNAL -> editJournal(edits, forge);
      case CHECKPOINT -> editCheckpoint(edits, forge);
    }
  }

  /** Half of the keys are in the checkpoint, and half in the journal. */
  private static void leaveImage() throws IOException {
    var run = new Run(KILLED);
    for (int id = 0; id < Run.KEYS; id++) {
      if (id == Run.KEYS / 2) {
        run.driver.doubt(run.key(3 * Run.KEYS));
        run.driver.save();
      }
      run.put(id);
      if (id % 16 == 6) {
        run.line.addNote(new byte[] {(byte) id});
        run.remove(id);
        run.put(id);
      }
    }
    run.driver.flush();
    for (int id = 0; id < Run.KEYS; id++) {
      ByteBuffer item = ByteBuffer.allocate(Long.BYTES).putLong(0, id);
      int at = Image.DEVICE_BYTES - Item.MAX_HEADER_BYTES;
      while (Item.hashAt(KILLED.data, at) != run.key(id).hash()
          || !Item.at(KILLED.data, at).key().equals(item)) {
        at--;
      }
      ITEM_AT[id] = at;
    }
  }

  private static void editBucket(Edit edit, boolean forge) {
    ByteBuffer data = COPY.data;
    int bucket = ITEM_AT[edit.which % Run.KEYS | 1] & -BUCKET_BYTES;
    data.put(bucket + edit.where % 128, edit.value);
    int end = data.getInt(bucket + 8);
    if (forge && end >= 4 && end <= BUCKET_BYTES) {
      data.putInt(bucket, checksum(data, bucket + 4, end - 4));
    }
  }

  private static void editEntry(Edit edit, boolean forge) {
    int at = ITEM_AT[edit.which % Run.KEYS & ~1];
    int intactBytes = Item.sizeAt(KILLED.data, at);
    int salt = KILLED.data.getInt(at + intactBytes) ^ checksum(KILLED.data, at, intactBytes);
    COPY.data.put(at + edit.where % 48, edit.value);
    int bytes = Item.sizeAt(COPY.data, at);
    if (forge && bytes <= Image.DEVICE_BYTES - Integer.BYTES - at) {
      COPY.data.putInt(at + bytes, checksum(COPY.data, at, bytes) ^ salt);
    }
  }

  private static void editJournal(List<Edit> edits, boolean forge) throws IOException {
    Journal old = Journal.reopen(KILLED, KILLED.journal);
    long start = new Checkpoint(KILLED.checkpoint()).start();
    if (forge) {
      List<LogRecord> records = new ArrayList<>();
      old.replay(start, next -> records.add(copy(next)));
      Journal forged = Journal.start(COPY, old.epoch(), start, old.ringBytes());
      edited(records, edits).forEach(next -> append(next, forged.channel(next.channel())));
      return;
    }
    for (Edit edit : edits) {
      long inRing = RING_AT + start + edit.where % (old.end() - start);
      COPY.journal.put(edit.which % 4 == 0 ? edit.where % 56 : (int) inRing, edit.value);
    }
  }

  private static void editCheckpoint(List<Edit> edits, boolean forge) throws IOException {
    if (!forge) {
      edits.forEach(edit -> COPY.checkpoint[edit.where % COPY.checkpoint.length] = edit.value);
      return;
    }
    var old = new Checkpoint(KILLED.checkpoint());
    List<LogRecord> records = new ArrayList<>();
    for (LogRecord next = old.next(); next != null; next = old.next()) {
      records.add(copy(next));
    }
    COPY.replaceCheckpoint(
        out ->
            Checkpoint.write(
                out,
                old.epoch(),
                old.start(),
                logs ->
                    edited(records, edits)
                        .forEach(next -> append(next, logs.apply(next.channel())))),
        /* sync= */ false);
  }

  /** The places just beyond a payload stand for the record's channel and type, and a repeat. */
  private static List<LogRecord> edited(List<LogRecord> records, List<Edit> edits) {
    for (Edit edit : edits) {
      int which = edit.which % records.size();
      LogRecord old = records.get(which);
      int beyond = edit.where % (old.payload().limit() + 2) - old.payload().limit();
      if (beyond < 0) {
        old.payload().put(old.payload().limit() + beyond, edit.value);
      } else if (beyond == 0) {
        records.set(which, new LogRecord(edit.value >> 4 & 7, edit.value & 15, old.payload()));
      } else {
        records.add(Byte.toUnsignedInt(edit.value) % (records.size() + 1), copy(old));
      }
    }
    return records;
  }

  private static LogRecord copy(LogRecord old) {
    ByteBuffer payload = Log.payload(old.payload().limit()).put(old.payload().duplicate());
    return new LogRecord(old.channel(), old.type(), payload.flip());
  }

  private static void append(LogRecord next, Log log) {
    log.append(next.type(), next.payload().duplicate().position(next.payload().limit()));
  }

  private static int checksum(ByteBuffer data, int at, int bytes) {
    var crc = new CRC32C();
    crc.update(data.slice(at, bytes));
    return (int) crc.getValue();
  }
}
