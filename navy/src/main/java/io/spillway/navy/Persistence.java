package io.spillway.navy;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.spillway.navy.journal.Checkpoint;
import io.spillway.navy.journal.Journal;
import io.spillway.navy.journal.MappedAccess;
import io.spillway.navy.journal.Metadata;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Recovers a driver's state, and takes the checkpoints that keep its journal bounded.
 *
 * <p>Opening goes in an order that a kill can cut anywhere: replay, write a checkpoint that starts
 * at the journal's end, and only then let the journal go on. While running, a checkpoint needs no
 * sync, since it is trusted only within this boot. {@link #save} syncs the data, then the
 * checkpoint, then the clean mark.
 */
final class Persistence implements Closeable {
  private static final Logger LOG = LoggerFactory.getLogger(Persistence.class);

  /** With entries of 100 bytes, this makes checkpoints cost about as much as the journal does. */
  private static final int DEVICE_BYTES_PER_RING_BYTE = 12;

  private static final int MIN_RING_BYTES = 1 << 20;
  private static final double CHECKPOINT_AT = 0.6;
  private static final double HOLD_WRITES_AT = 0.8;
  private static final long UPKEEP_MILLIS = 100;
  private static final long RETRY_MILLIS = 2_000;

  private record Recovered(DurableState state, long epoch, long end) {}

  final DurableState state;

  private final Pairs.Parts parts;
  private final Metadata metadata;
  private final Journal journal;

  // Written under the monitor, which a checkpoint holds throughout.
  private volatile long checkpointStart;
  private volatile boolean failing;
  private volatile boolean wasSaved;

  @GuardedBy("this")
  private boolean closed;

  Persistence(Pairs.Parts parts, Metadata metadata) throws IOException {
    this.parts = parts;
    this.metadata = metadata;
    Recovered recovered = recover();
    state =
        recovered != null
            ? recovered.state
            : new DurableState(new Pairs(parts, Layout.NONE, metadata.reservedDeviceBytes()));
    long epoch = recovered != null ? recovered.epoch : parts.random().nextLong();
    checkpointStart = recovered != null ? recovered.end : 0;
    if (!write(epoch, checkpointStart, /* sync= */ false)) {
      epoch = parts.random().nextLong(); // disowns the old checkpoint, whose layout may differ
    }
    journal = startJournal(epoch);
    state.resume(journal);
    upkeepSoon();
  }

  /**
   * Whether an insert is better left to a writer thread. After a save, the next append to the
   * journal syncs it; and saves come only as the process ends.
   */
  boolean mayHoldWritesUp() {
    return wasSaved || isBehind();
  }

  /** Holds a writer thread back while the journal is about to lap the checkpoint. */
  void keepUp() {
    if (isBehind()) {
      checkpointIfDue();
    }
  }

  /** Makes everything so far survive the machine. The driver may go on afterwards. */
  synchronized void save() {
    if (closed) {
      return;
    }
    wasSaved = true;
    try {
      state.catalogue.recordUsage();
      long start = journal.end();
      parts.device().sync();
      if (checkpoint(start, /* sync= */ true)) {
        journal.markClean(start);
      }
    } catch (IOException e) {
      LOG.warn(
          "{} could not be synced, so it will not survive a reboot: {}", metadata, e.toString());
    }
  }

  @Override
  public synchronized void close() throws IOException {
    closed = true;
    journal.close();
    metadata.close();
  }

  private Journal startJournal(long epoch) throws IOException {
    int ringBytes = ringBytes(parts.device().sizeBytes());
    return MappedAccess.call(() -> Journal.start(metadata, epoch, checkpointStart, ringBytes));
  }

  private int ringBytes(long deviceBytes) {
    long bytes = (deviceBytes / DEVICE_BYTES_PER_RING_BYTE) & -4096L;
    return (int) Math.min(metadata.maxRingBytes(), Math.max(MIN_RING_BYTES, bytes));
  }

  private @Nullable Recovered recover() {
    try (InputStream file = metadata.checkpoint()) {
      ByteBuffer mapped = metadata.journal();
      if (file == null && mapped == null) {
        return null;
      } else if (file == null || mapped == null) {
        throw new IOException("the " + (file == null ? "checkpoint" : "journal") + " is missing");
      }
      return MappedAccess.call(() -> replay(file, mapped));
    } catch (IOException | RuntimeException e) {
      String why = e instanceof EOFException ? "a file was cut short" : e.getMessage();
      LOG.warn("The caches in {} start empty: {}", metadata, why == null ? e.toString() : why);
      return null;
    }
  }

  private Recovered replay(InputStream checkpoint, ByteBuffer mapped) throws IOException {
    Journal old = Journal.reopen(metadata, mapped);
    long reserved = metadata.reservedDeviceBytes();
    DurableState found = DurableState.recover(parts, reserved, new Checkpoint(checkpoint), old);
    return new Recovered(found, old.epoch(), old.end());
  }

  private void upkeepSoon() {
    if (failing) {
      parts.scheduler().schedule(this::upkeep, RETRY_MILLIS);
    } else {
      journal.notifyOfNextAppend(() -> parts.scheduler().schedule(this::upkeep, UPKEEP_MILLIS));
    }
  }

  private void upkeep() {
    try {
      checkpointIfDue();
    } finally {
      upkeepSoon();
      state.catalogue.recordUsage();
    }
  }

  private synchronized void checkpointIfDue() {
    if (!closed && (failing || isFilledTo(CHECKPOINT_AT))) {
      checkpoint(journal.end(), /* sync= */ false);
    }
  }

  private boolean isBehind() {
    return !failing && isFilledTo(HOLD_WRITES_AT);
  }

  private boolean isFilledTo(double share) {
    return journal.end() - checkpointStart >= share * journal.ringBytes();
  }

  private boolean checkpoint(long start, boolean sync) {
    boolean written = write(journal.epoch(), start, sync);
    if (written) {
      checkpointStart = start;
    }
    return written;
  }

  private boolean write(long epoch, long start, boolean sync) {
    try {
      metadata.replaceCheckpoint(out -> Checkpoint.write(out, epoch, start, state::snapshot), sync);
      failing = false;
    } catch (IOException e) {
      if (!failing) {
        LOG.warn(
            "No checkpoint could be written in {}: {}. Until one can, a restart may find the caches"
                + " empty.",
            metadata,
            e.toString());
      }
      failing = true;
    }
    return !failing;
  }
}
