package io.spillway.navy;

import io.spillway.navy.engine.Completion;
import io.spillway.navy.engine.Key;
import io.spillway.navy.engine.Loss;
import io.spillway.navy.engine.Namespace;
import io.spillway.navy.scheduler.Job;
import io.spillway.navy.scheduler.JobScheduler;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes parcels from their submitters to their engines, within the limits. */
final class WriteQueue {
  private static final Logger LOG = LoggerFactory.getLogger(WriteQueue.class);

  final Backlog backlog;

  private final Pairs pairs;
  private final JobScheduler scheduler;
  private final @Nullable Persistence persistence;
  private volatile boolean closed;

  WriteQueue(Pairs.Parts parts, Pairs pairs, @Nullable Persistence persistence) {
    NavyConfig config = parts.config();
    this.pairs = pairs;
    this.persistence = persistence;
    scheduler = parts.scheduler();
    backlog =
        new Backlog(
            config.maxConcurrentInserts(), config.maxParcelBytes(), config.waitOnOverload());
  }

  @Nullable Loss offerInsert(Parcel parcel) {
    Namespace namespace = parcel.navyKey().namespace();
    // Whoever saves waits for room first, but others may have taken it since.
    boolean hasRoom = backlog.admitsInsert() || parcel.purpose() == Purpose.SAVE;
    Loss refusal =
        !pairs.tierOf(namespace).acceptsInserts()
            ? Loss.IO_ERROR
            : hasRoom ? null : Loss.OVERLOADED;
    if (refusal == null) {
      add(parcel, null);
    } else if (parcel.purpose() == Purpose.SPILL) {
      pairs.of(namespace).context().losses().add(refusal);
    }
    return refusal;
  }

  /** Queues a parcel regardless of the limits. A doubt is settled once the parcel is done. */
  void add(Parcel parcel, @Nullable Runnable settleDoubt) {
    var delivery = new Delivery(parcel, settleDoubt);
    parcel.accepted();
    backlog.add(delivery.bytes);
    scheduler.submit(delivery);
  }

  /** Abandons what is queued. Markers and doubts stay, as the items that they hide do. */
  void close() {
    closed = true;
  }

  private final class Delivery extends Job implements Completion {
    final Parcel parcel;
    final int bytes;
    final @Nullable Runnable settleDoubt;

    boolean completed;

    Delivery(Parcel parcel, @Nullable Runnable settleDoubt) {
      super(Type.WRITE, parcel.navyKey().hash());
      this.parcel = parcel;
      this.bytes = parcel.sizeBytes();
      this.settleDoubt = settleDoubt;
    }

    @Override
    public void run() {
      if (closed) {
        leave();
        return;
      }
      Key key = parcel.navyKey();
      Tier tier = pairs.tierOf(key.namespace());
      try {
        if (persistence != null) {
          persistence.keepUp();
        }
        tier.write(key, parcel.pack(), parcel.purpose(), this);
      } catch (RuntimeException | Error e) { // out of memory, most likely
        LOG.error("A write to flash failed", e);
        if (!completed) {
          while (!tier.forget(key, Loss.NO_SPACE)) {
            scheduler.yieldToJobs(); // another thread is demoting it
          }
          complete(Loss.NO_SPACE);
        }
      }
    }

    @Override
    public void complete(@Nullable Loss loss) {
      completed = true;
      try {
        if (loss != null) {
          pairs.of(parcel.navyKey().namespace()).context().losses().add(loss);
        }
        parcel.done(loss);
      } finally {
        if (settleDoubt != null) {
          settleDoubt.run(); // after the marker has gone, since later removes rely on it till then
        }
        leave();
      }
    }

    private void leave() {
      backlog.subtract(bytes);
      finish();
    }
  }
}
