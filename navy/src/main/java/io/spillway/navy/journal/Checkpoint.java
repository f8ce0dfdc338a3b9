package io.spillway.navy.journal;

import io.spillway.navy.engine.Hashes;
import io.spillway.navy.engine.Log;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A snapshot of every durable part, being read.
 *
 * <pre>
 * | file header | journal's epoch (8) | start in the journal (8) | records | the end record |
 * </pre>
 *
 * The two numbers are big-endian. They salt the records, so damage to them shows there.
 */
public final class Checkpoint {
  private static final int END_CHANNEL = RecordCodec.MAX_CHANNEL;

  private final DataInputStream in;
  private final RecordCodec records;
  private final long epoch;
  private final long start;

  public Checkpoint(InputStream file) throws IOException {
    in = new DataInputStream(file);
    if (FileHeader.CHECKPOINT.judge(in.readNBytes(FileHeader.BYTES))
        != FileHeader.Verdict.CURRENT) {
      throw new IOException("the checkpoint's header is damaged");
    }
    epoch = in.readLong();
    start = in.readLong();
    records = new RecordCodec(Hashes.mix(epoch, start), 0);
  }

  /**
   * Writes a checkpoint.
   *
   * @param start the journal's end before the snapshot begins
   * @param snapshot is given the log of each channel
   */
  public static void write(
      OutputStream file, long epoch, long start, Consumer<IntFunction<Log>> snapshot)
      throws IOException {
    var out = new DataOutputStream(file);
    out.write(FileHeader.CHECKPOINT.bytes());
    out.writeLong(epoch);
    out.writeLong(start);
    var records = new RecordCodec(Hashes.mix(epoch, start), 0);
    IntFunction<Log> channels =
        channel ->
            (type, payload) -> {
              try {
                out.write(records.placeNext(RecordCodec.encode(channel, type, payload)));
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            };
    try {
      snapshot.accept(channels);
      channels.apply(END_CHANNEL).append(0, Log.payload(0));
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
    out.flush();
  }

  public long epoch() {
    return epoch;
  }

  public long start() {
    return start;
  }

  /** The next record, or null at the end. */
  public @Nullable LogRecord next() throws IOException {
    LogRecord next = records.decode(in);
    return next.channel() == END_CHANNEL ? null : next;
  }
}
