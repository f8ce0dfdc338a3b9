package io.spillway.tiers.nvm;

import io.spillway.navy.Driver;
import io.spillway.navy.Purpose;
import io.spillway.navy.engine.Departure;
import io.spillway.navy.engine.Item;
import io.spillway.navy.engine.Loss;
import io.spillway.navy.engine.Namespace;
import io.spillway.navy.engine.RemoveCallback;
import io.spillway.navy.engine.Usage;
import io.spillway.tiers.entry.Entry;
import io.spillway.tiers.lock.KeyLock;
import io.spillway.tiers.lock.KeyLocks;
import io.spillway.tiers.nvm.ItemAdmission.Candidate;
import java.nio.ByteBuffer;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One namespace of objects in Navy, below an {@link UpperTier}.
 *
 * <p>A key's truth is the first of: its entry above; its marker in the {@link InFlightTable}; its
 * item in the engines. Whatever moves that truth holds the key's lock, and sets up the new place
 * before it takes down the old:
 *
 * <ul>
 *   <li>A write installs above, then {@linkplain #kill kills} below. The old copy dies at once, not
 *       when the new value spills, so a spill that is refused or fails uncovers nothing.
 *   <li>An eviction {@linkplain #spill stores its item or takes a token}, then leaves the tier
 *       above.
 *   <li>A fill installs above, and leaves the item where it is. See {@link Lookups}.
 *   <li>An engine evicts an item only with the key's lock, if it can be had, so exactly one party
 *       learns that an entry has left.
 * </ul>
 */
public final class NvmCache implements RemoveCallback {

  /** An estimate of what one tier holds. Entries on their way count in the first. */
  public record Held(long entries, long bytes) {
    public static final Held NOTHING = new Held(0, 0);
  }

  private final Driver driver;
  private final ItemCodec items;
  private final KeyLocks locks;
  private final ItemAdmission admission;
  private final UpperTier upper;
  private final Namespace namespace;
  private final InFlightTable inFlight = new InFlightTable();
  private final InlineSpills inline;

  public NvmCache(
      Driver driver,
      Namespace namespace,
      ItemCodec items,
      KeyLocks locks,
      ItemAdmission admission,
      UpperTier upper) {
    this.admission = admission;
    this.driver = driver;
    this.items = items;
    this.locks = locks;
    this.upper = upper;
    this.namespace = namespace;
    inline = new InlineSpills(driver, items, inFlight, upper);
    namespace.setCallback(this);
  }

  /**
   * Stores or queues an entry that is about to leave the tier above. The key's lock is held.
   * Written or lost, it replaces its copy.
   *
   * @param hits those that it had above
   * @param hasCopy whether its value has been admitted before, and may be here with an earlier
   *     deadline
   */
  public void spill(Entry entry, int hits, boolean hasCopy) {
    FlashKey key = writeKey(entry.key(), hits);
    if (admitsAllSpills() && inline.trySpill(key, entry.value(), entry.deadline())) {
      return;
    }
    PutToken token = new PutToken(this, key, entry, Purpose.SPILL, /* isAdmitted= */ hasCopy);
    Loss refusal = driver.insertAsync(token);
    if (refusal != null) {
      if (hasCopy) {
        kill(entry.key());
      }
      upper.lost(entry.key(), token.value(), refusal);
    }
  }

  /**
   * Stores an entry that is not above, if there is no old one to replace and it takes no waiting.
   * If it returns false, nothing has changed. The key's lock is held.
   */
  public boolean tryAdd(Object key, Object value, long deadline) {
    return admitsAllSpills() && inline.trySpill(writeKey(key, /* hits= */ 0), value, deadline);
  }

  /** Queues a copy for the next run, or returns why it cannot. The key's lock is held. */
  public @Nullable Loss save(Entry entry) {
    FlashKey key = writeKey(entry.key(), /* hits= */ 0);
    return driver.insertAsync(new PutToken(this, key, entry, Purpose.SAVE, /* isAdmitted= */ true));
  }

  /**
   * Takes leave of a clean entry. Its hits above count towards keeping its copy, and one that was
   * read from flash falls to the off-heap tier, if there is one. The key's lock is held.
   */
  public void leaveClean(Entry entry, int hits) {
    if (hits > 0) {
      driver.credit(items.key(entry.key(), namespace, /* isWrite= */ false, hits));
    }
    if (namespace.usesOffHeap() && !entry.isFromOffHeap() && !driver.isBacklogged()) {
      FlashKey key = writeKey(entry.key(), hits);
      // A save may have made it clean and still be queued. Superseded, that would write nothing.
      if (!inFlight.hasWrite(key)) {
        driver.insertAsync(new PutToken(this, key, entry, Purpose.PROMOTE, /* isAdmitted= */ true));
      }
    }
  }

  /** Makes a crash kill the key's copy, until the returned action is run. */
  public @Nullable Runnable doubt(Object key) {
    return namespace.isPersistent() ? driver.doubt(writeKey(key, /* hits= */ 0)) : null;
  }

  /** Returns a test of whether the writes that are queued now have all been done. */
  public BooleanSupplier queuedWritesDone() {
    return inFlight.queuedWritesDone();
  }

  /** The same, once the tier above is closed, of all writes that can still store anything. */
  public BooleanSupplier lastWritesDone() {
    BooleanSupplier queuedWritesDone = queuedWritesDone();
    return () -> inline.isIdle() && queuedWritesDone.getAsBoolean();
  }

  /** Makes sure that no copy of the key is ever read again. The key's lock is held. */
  public void kill(Object key) {
    FlashKey flashKey = writeKey(key, /* hits= */ 0);
    InFlight current = inFlight.get(flashKey);
    boolean isSpilling = current instanceof PutToken;
    if (current instanceof DeleteTombstone) {
      return;
    }
    if (isSpilling || !driver.tryRemove(flashKey)) {
      driver.removeAsync(new DeleteTombstone(inFlight, flashKey.detached()), isSpilling);
    }
    inFlight.voidRead(flashKey); // last, so that a read that begins later finds nothing
  }

  public boolean isBacklogged() {
    return driver.isBacklogged();
  }

  public boolean holdsWriters() {
    return driver.holdsWriters();
  }

  public void awaitRoom() {
    driver.awaitRoom();
  }

  public void countLoss(Loss cause) {
    driver.countLoss(namespace, cause);
  }

  /** An estimate of the entries here, those on their way included. */
  public long entries() {
    return inEngines() + namespace.offHeap().entries() + inFlight.tokens().count();
  }

  public Held offHeap() {
    Usage originals = namespace.offHeap();
    Usage copies = namespace.offHeapCopies();
    long queued = namespace.usesOffHeap() ? inFlight.tokens().count() : 0;
    return new Held(
        originals.entries() + copies.entries() + queued, originals.bytes() + copies.bytes());
  }

  public Held flash() {
    long queued = namespace.usesOffHeap() ? 0 : inFlight.tokens().count();
    return new Held(inEngines() + queued, namespace.small().bytes() + namespace.large().bytes());
  }

  /** Drops everything, in constant time. */
  public void close() {
    driver.closeNamespace(namespace);
  }

  /** Leaves the items where they are, with no owner. */
  public void release() {
    namespace.setCallback(RemoveCallback.NONE);
  }

  Driver driver() {
    return driver;
  }

  Namespace namespace() {
    return namespace;
  }

  InFlightTable inFlight() {
    return inFlight;
  }

  ItemCodec items() {
    return items;
  }

  boolean admits(FlashKey key, Object value) {
    return admitsAllSpills()
        || admission.admits(
            new Candidate(key.object(), value, key.hash(), key.hits(), inEngines()));
  }

  @Override
  public boolean admits(Item item, int hits) {
    if (admission == ItemAdmission.ALL) {
      return true;
    }
    Object key = items.keyOf(item);
    Object value = items.decodeValue(item);
    return key != null
        && value != null
        && admission.admits(new Candidate(key, value, item.hash(), hits, inEngines()));
  }

  @Override
  public boolean isSameKey(ByteBuffer one, ByteBuffer other) {
    if (one.equals(other)) {
      return true;
    }
    Object key = items.decodeKey(one);
    return key != null && key.equals(items.decodeKey(other));
  }

  KeyLocks locks() {
    return locks;
  }

  UpperTier upper() {
    return upper;
  }

  /** A token that nothing superseded has been written, or lost. */
  void spilled(PutToken token, @Nullable Loss loss) {
    if (loss == null) {
      if (token.deadline() != Entry.NEVER) {
        upper.stored(token.navyKey().hash(), token.deadline());
      }
      return;
    }
    boolean isLeaving = token.isVictim(upper.resident(token.key()));
    if (!upper.copyEvicted(token.key()) || isLeaving) {
      upper.lost(token.key(), token.value(), loss);
    }
  }

  @Override
  public boolean onRemove(Departure departure) {
    Item item = departure.item();
    boolean awaitsExpiry = upper.awaitsExpiry(item.deadline());
    if (awaitsExpiry && !departure.isForced()) {
      return false;
    }
    Object key = items.keyOf(item);
    if (key == null) {
      return departure.commit();
    }
    var flashKey = new FlashKey(key, item.hash(), namespace, items.keys(), false, 0);
    KeyLock lock = locks.tryLock(key);
    try {
      // Under a token, the item may be an old copy or the very one that was just written.
      boolean isBusy = lock == null || inFlight.get(flashKey) instanceof PutToken;
      if (!departure.isForced()
          && (isBusy || (departure.cause() == Loss.EVICTED && upper.wantsCopy(key)))) {
        return false;
      }
      if (!departure.commit() || inFlight.voidRead(flashKey) || upper.copyEvicted(key)) {
        return false;
      }
      Object value = upper.wantsValues() ? items.decodeValue(item) : null;
      upper.lost(key, value, awaitsExpiry ? Loss.EXPIRED : departure.cause());
      return true;
    } finally {
      if (lock != null) {
        lock.unlock();
      }
    }
  }

  /** With an off-heap tier, the policy is asked later, when the item would leave that. */
  private boolean admitsAllSpills() {
    return admission == ItemAdmission.ALL || namespace.usesOffHeap();
  }

  private long inEngines() {
    return namespace.small().entries() + namespace.large().entries();
  }

  private FlashKey writeKey(Object key, int hits) {
    return items.key(key, namespace, /* isWrite= */ true, hits);
  }
}
