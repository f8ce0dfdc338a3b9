package io.spillway.tiers.nvm;

import io.spillway.navy.Parcel;
import io.spillway.navy.Purpose;
import io.spillway.navy.engine.Item;
import io.spillway.navy.engine.Loss;
import io.spillway.tiers.codec.ValueCodec;
import io.spillway.tiers.entry.Entry;
import org.jspecify.annotations.Nullable;

/** An entry that has left the heap and not yet reached an engine. It is readable meanwhile. */
final class PutToken implements InFlight, Parcel, Entry {

  /** A guess at an object whose size is not known for free. */
  private static final int UNKNOWN_SIZE_BYTES = 512;

  private final NvmCache cache;
  private final FlashKey key;

  /** What it was made of. Unless that is being saved, it leaves the heap just after. */
  private final Entry source;

  private final Object value;
  private final long deadline;
  private final Purpose purpose;
  private final boolean isAdmitted;

  /** Only saves a useless write: what superseded the token is queued behind it anyway. */
  private volatile boolean superseded;

  /** Why it was not packed. The writer thread's alone. */
  private @Nullable Loss refusal;

  PutToken(NvmCache cache, FlashKey key, Entry source, Purpose purpose, boolean isAdmitted) {
    this.purpose = purpose;
    this.isAdmitted = isAdmitted;
    this.cache = cache;
    this.key = key;
    this.source = source;
    value = source.value();
    deadline = source.deadline();
  }

  @Override
  public Object key() {
    return key.object();
  }

  @Override
  public FlashKey navyKey() {
    return key;
  }

  @Override
  public Object value() {
    return value;
  }

  @Override
  public long deadline() {
    return deadline;
  }

  @Override
  public int sizeBytes() {
    int known = ValueCodec.knownSize(value);
    return known == 0 ? UNKNOWN_SIZE_BYTES : known;
  }

  @Override
  public void accepted() {
    cache.inFlight().supersede(key, this);
  }

  @Override
  public @Nullable Item pack() {
    if (superseded || cache.upper().isClosed()) {
      return null;
    }
    if (cache.upper().dropsExpired(deadline)) {
      refusal = Loss.EXPIRED;
      return null;
    }
    if (!isAdmitted && !cache.admits(key, value)) {
      refusal = Loss.NOT_ADMITTED;
      return null;
    }
    Item item = cache.items().encode(key, value, deadline);
    refusal = item == null ? Loss.NOT_SERIALIZABLE : null;
    return item;
  }

  @Override
  public Purpose purpose() {
    return purpose;
  }

  @Override
  public boolean isFromOffHeap() {
    return key.namespace().usesOffHeap();
  }

  @Override
  public void done(@Nullable Loss loss) {
    if (refusal != null) {
      cache.countLoss(refusal);
    }
    if (cache.inFlight().finish(key, this)) {
      cache.spilled(this, refusal == null ? loss : refusal);
    }
  }

  /** Whether an entry above is the token's own victim, which the writer has overtaken. */
  boolean isVictim(@Nullable Entry above) {
    return purpose != Purpose.SAVE && above == source;
  }

  void supersede() {
    superseded = true;
  }
}
