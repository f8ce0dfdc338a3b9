package io.spillway.navy.blockcache;

import static java.util.stream.Collectors.toSet;

import io.spillway.navy.engine.Durable;
import io.spillway.navy.engine.Log;
import io.spillway.navy.index.Index;
import io.spillway.navy.index.IndexRecords;
import io.spillway.navy.journal.Payloads;
import io.spillway.navy.scheduler.Housekeeper;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * A BlockCache's records: every change to its index, and each region as it is opened and sealed.
 * Recovery therefore reads nothing from the device. An entry may be journalled before its bytes are
 * written; if they never are, it fails its checksum like any other.
 *
 * <pre>
 * ADDED:   | hash (8) | location (8) |, once or more
 * REMOVED: | hash (8) | location (8) |
 * REGION:  | id (4) | used bytes, 0 while open (4) | sequence (8) | weight (8) | namespace bits (8) |
 * SLOTS:   see IndexRecords
 * POLICY:  | its name | the newest sequence when it was saved (8) | words here (4) | words (8 each) |
 * </pre>
 */
final class BlockCacheLog implements Durable {
  private static final int ADDED = 0;
  private static final int REMOVED = 1;
  private static final int REGION = 2;
  private static final int SLOTS = 3;
  private static final int POLICY = 4;

  private static final int WORDS_PER_RECORD = 4096;

  private final Index index;
  private final Regions regions;
  private final EvictionPolicy policy;
  private final String policyName;
  private final Housekeeper housekeeper;

  // What the checkpoint had of a policy of this kind.
  private final LongStream.Builder savedPolicy = LongStream.builder();
  private long savedAtSequence;

  /** Null unless there is a journal. */
  private volatile @Nullable DeferringObserver observer;

  BlockCacheLog(
      Index index,
      Regions regions,
      EvictionPolicy policy,
      Eviction.Kind kind,
      Housekeeper housekeeper) {
    this.housekeeper = housekeeper;
    this.policy = policy;
    this.policyName = kind.name();
    this.index = index;
    this.regions = regions;
  }

  @Override
  public void snapshot(Log out) {
    regions.images().forEach(image -> write(image, out));
    long sequence = regions.newestSequence();
    long[] words = policy.save();
    for (int from = 0; from < words.length; from += WORDS_PER_RECORD) {
      int count = Math.min(WORDS_PER_RECORD, words.length - from);
      ByteBuffer payload = Log.payload(Payloads.maxBytes(policyName) + (count + 2) * Long.BYTES);
      Payloads.putString(payload, policyName).putLong(sequence).putInt(count);
      Arrays.stream(words, from, from + count).forEach(payload::putLong);
      out.append(POLICY, payload);
    }
    IndexRecords.write(index, out, SLOTS);
  }

  @Override
  public void replay(int type, ByteBuffer in) {
    switch (type) {
      case ADDED -> {
        while (in.hasRemaining()) {
          long hash = in.getLong();
          long location = in.getLong();
          index.remove(hash, location);
          index.add(hash, location);
        }
      }
      case REMOVED -> index.remove(in.getLong(), in.getLong());
      case REGION ->
          regions.restore(
              new Region.Image(in.getInt(), in.getInt(), in.getLong(), in.getLong(), in.getLong()));
      case SLOTS -> IndexRecords.read(in, index);
      case POLICY -> {
        if (Payloads.getString(in).equals(policyName)) {
          savedAtSequence = in.getLong();
          for (int count = in.getInt(); count > 0; count--) {
            savedPolicy.add(in.getLong());
          }
        }
      }
      default -> throw new IllegalArgumentException("Unknown BlockCache record " + type);
    }
  }

  @Override
  public void replayed() {
    index.forEach((prefix, location) -> regions.recovered(location));
    List<Region> live = regions.restored();
    Set<Region> unchanged =
        live.stream().filter(r -> r.sequence <= savedAtSequence).collect(toSet());
    policy.restore(savedPolicy.build().toArray(), live, unchanged);
  }

  @Override
  public void resume(Log journal) {
    regions.observe(image -> write(image, journal));
    DeferringObserver.Sink records =
        (added, words, count) -> {
          ByteBuffer payload = Log.payload(count * Long.BYTES);
          for (int i = 0; i < count; i++) {
            payload.putLong(words[i]);
          }
          journal.append(added ? ADDED : REMOVED, payload);
        };
    var deferring = new DeferringObserver(records, housekeeper);
    observer = deferring;
    index.observe(deferring);
  }

  /** Journals the additions that are still held back. */
  void flush() {
    DeferringObserver deferring = observer;
    if (deferring != null) {
      deferring.flush();
    }
  }

  private static void write(Region.Image region, Log out) {
    ByteBuffer payload = Log.payload(32).putInt(region.id()).putInt(region.usedBytes());
    payload.putLong(region.sequence()).putLong(region.weight()).putLong(region.namespaceBits());
    out.append(REGION, payload);
  }
}
