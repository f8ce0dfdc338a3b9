package io.spillway.navy;

import io.spillway.navy.engine.Completion;
import io.spillway.navy.engine.Departure;
import io.spillway.navy.engine.Item;
import io.spillway.navy.engine.Key;
import io.spillway.navy.engine.Loss;
import io.spillway.navy.engine.Namespace;
import io.spillway.navy.engine.Slice;
import io.spillway.navy.slab.Resident;
import io.spillway.navy.slab.SlabCache;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The off-heap tier above a flash pair. Items enter above, and their bytes fall to flash when they
 * are evicted there. An item is in both only as a <em>copy</em>, with the same value: after a
 * promotion, or because its namespace is persistent. Memory does not survive the process, so such a
 * namespace has nothing above but copies. An owner hears only when the last of the two goes.
 *
 * <p>Writes and demotions of a hash exclude each other by a stripe's lock. Readers look above and
 * then below, and a demotion writes below before it removes above, so they miss nothing. A remove
 * that takes no lock is the hard case:
 *
 * <pre>
 * Demotion: D1 announce the hash, D2 check that the item is still above, D3 write it below,
 *           D4 remove it above, D5 withdraw the announcement.
 * Remove:   R1 remove above, R2 look for the announcement, R3 remove below.
 * </pre>
 *
 * If R1 comes before D2, nothing is written. If not, R2 comes after D1: it either sees the
 * announcement, and leaves the remove to a job, or comes after D5, and R3 finds what D3 wrote.
 */
final class Chain implements Tier {
  private static final int STRIPES = 256;

  private final SlabCache slabs;
  private final EnginePair upper;
  private final EnginePair lower;
  private final Stripe[] stripes = new Stripe[STRIPES];

  Chain(SlabCache slabs, EnginePair upper, EnginePair lower) {
    this.slabs = slabs;
    this.upper = upper;
    this.lower = lower;
    Arrays.setAll(stripes, i -> new Stripe());
    lower.context().namespaces().intercept(this::isOnlyACopy);
  }

  @Override
  public boolean couldExist(long hash) {
    return upper.couldExist(hash) || lower.couldExist(hash);
  }

  @Override
  public void credit(Key key) {
    upper.credit(key);
    lower.credit(key);
  }

  @Override
  public boolean acceptsInserts() {
    return true;
  }

  @Override
  public void write(Key key, @Nullable Item item, Purpose purpose, Completion completion) {
    ReentrantLock lock = stripe(key.hash()).lock;
    Loss loss = null;
    lock.lock();
    try {
      if (item != null) {
        loss = insert(key, item, purpose);
      } else if (purpose != Purpose.PROMOTE) {
        slabs.remove(key);
        lower.remove(key);
      }
    } finally {
      lock.unlock();
    }
    completion.complete(loss);
  }

  @Override
  public boolean tryInsert(Key key, Item item) {
    Stripe stripe = stripe(key.hash());
    if (key.namespace().isPersistent() || !stripe.tryLock()) {
      return false;
    }
    try {
      return !lower.couldExist(key.hash()) && upper.tryInsert(key, item);
    } finally {
      stripe.lock.unlock();
    }
  }

  @Override
  public boolean tryRemove(Key key) {
    return upper.tryRemove(key) && !isBeingDemoted(key) && lower.tryRemove(key);
  }

  @Override
  public boolean forget(Key key, Loss cause) {
    return upper.forget(key, cause) && !isBeingDemoted(key) && lower.forget(key, cause);
  }

  /** Above comes twice, for an item whose new deadline has moved it up meanwhile. */
  @Override
  public void scan(Namespace namespace, Slice slice, Consumer<Item> visitor) {
    upper.scan(namespace, slice, visitor);
    lower.scan(namespace, slice, visitor);
    upper.scan(namespace, slice, visitor);
  }

  @Override
  public long entries() {
    return upper.entries() + lower.entries();
  }

  /** Moves a victim down, unless its key is being written: then it is passed over. */
  void demote(Resident victim, Namespace owner, Loss cause, boolean forced) {
    Item item = victim.item();
    Stripe stripe = stripe(item.hash());
    if (!stripe.tryLock()) {
      return;
    }
    try {
      var key = new StoredKey(item, owner, victim.wasHit() ? 1 : 0);
      stripe.demoting = key;
      // Flash loses items unannounced too, to damage, so a copy's standing is not taken on trust.
      if ((lower.couldExist(key.hash()) && victim.removeIfCopy()) || !victim.isPresent()) {
        return;
      }
      Loss loss = cause == Loss.EXPIRED ? cause : toFlash(key, item, Purpose.SPILL);
      if (loss == null) {
        victim.remove();
      } else {
        lower.context().namespaces().releaseLastCopy(item, loss, forced, victim::remove);
      }
    } finally {
      stripe.demoting = null;
      stripe.lock.unlock();
    }
  }

  private @Nullable Loss insert(Key key, Item item, Purpose purpose) {
    if (purpose == Purpose.PROMOTE) {
      return insertCopy(key, item) ? null : toFlash(key, item, purpose);
    }
    if (key.namespace().isPersistent()) {
      Loss loss = toFlash(key, item, purpose);
      if (loss == null) {
        return insertCopy(key, item) ? null : Loss.EVICTED;
      }
      slabs.remove(key);
      return loss;
    }
    if (slabs.insert(key, item) != null) {
      return toFlash(key, item, purpose);
    }
    lower.remove(key);
    return null;
  }

  /**
   * Returns whether either tier has the item afterwards. Flash may have been forced to drop it
   * while this write was queued or making room, and its owner has then left the matter to us.
   */
  private boolean insertCopy(Key key, Item item) {
    boolean isAbove = slabs.insert(key, item, /* isCopy= */ true) == null;
    boolean isBelow = lower.holds(key);
    if (!isBelow && key.namespace().isPersistent()) {
      slabs.remove(key);
      return false;
    } else if (isAbove && !isBelow) {
      slabs.inspect(key, Resident::becomeOriginal);
    }
    return isAbove || isBelow;
  }

  private @Nullable Loss toFlash(Key key, Item item, Purpose purpose) {
    if (purpose == Purpose.SPILL && !key.namespace().callback().admits(item, key.hits())) {
      lower.remove(key);
      return Loss.NOT_ADMITTED;
    }
    return lower.insert(key, item, purpose);
  }

  /** Settles a departure from flash if the item is above too, and can live on there. */
  private boolean isOnlyACopy(Departure departure, Namespace owner) {
    Item item = departure.item();
    if (!owner.usesOffHeap() || !upper.couldExist(item.hash())) {
      return false;
    }
    Stripe stripe = stripe(item.hash());
    boolean locked = stripe.tryLock();
    if (!locked && !departure.isForced()) {
      return true;
    }
    try {
      Boolean isSettled =
          slabs.inspect(
              new StoredKey(item, owner, 0),
              // Without the lock, a demotion may just have dropped the copy and relied on this.
              above ->
                  owner.isPersistent()
                      ? keepsOnFlash(above, departure)
                      : !departure.commit() || above.becomeOriginal() || locked);
      return isSettled != null && isSettled;
    } finally {
      if (locked) {
        stripe.lock.unlock();
      }
    }
  }

  /** A persistent item's copy keeps it on flash while it is in use, or else goes before it. */
  private static boolean keepsOnFlash(Resident copy, Departure departure) {
    boolean keeps = departure.cause() == Loss.EVICTED && !departure.isForced() && copy.cool();
    if (!keeps) {
      copy.remove();
    }
    return keeps;
  }

  private boolean isBeingDemoted(Key key) {
    Key demoting = stripe(key.hash()).demoting;
    return demoting != null && demoting.hash() == key.hash();
  }

  private Stripe stripe(long hash) {
    return stripes[(int) (hash >>> 1) & (STRIPES - 1)];
  }

  private static final class Stripe {
    final ReentrantLock lock = new ReentrantLock();
    volatile @Nullable Key demoting;

    /** Fails for its holder too, whose own insert may be what is making room. */
    boolean tryLock() {
      return !lock.isHeldByCurrentThread() && lock.tryLock();
    }
  }

  /** The key of an item in hand. A hash that is not weak names it, whatever its bytes. */
  private record StoredKey(Item item, Namespace namespace, int hits) implements Key {
    @Override
    public long hash() {
      return item.hash();
    }

    @Override
    public boolean matches(ByteBuffer storedKey) {
      return !Key.isWeak(hash()) || namespace.callback().isSameKey(storedKey, item.key());
    }
  }
}
