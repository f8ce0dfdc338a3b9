package io.spillway.navy.blockcache;

import static java.util.Comparator.comparingLong;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.spillway.navy.engine.EngineContext;
import io.spillway.navy.engine.Hashes;
import io.spillway.navy.engine.Namespaces;
import io.spillway.navy.index.Location;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** A BlockCache's regions: the pool of clean ones, and the sealed ones that await eviction. */
final class Regions {

  /** Clean regions that inserts may not take, so that a reclaim has room for its survivors. */
  private static final int RESERVED = 1;

  private final Region[] all;
  private final int regionBytes;
  private final Namespaces namespaces;
  private final InstantSource clock;
  private final EvictionPolicy policy;

  @GuardedBy("this")
  private final Deque<Region> clean = new ArrayDeque<>();

  @GuardedBy("this")
  private final BitSet sealed = new BitSet();

  @GuardedBy("this")
  private Consumer<Region.Image> observer = image -> {};

  private volatile boolean journalled;

  /** Written under the monitor, for writers to read without it. */
  private volatile int cleanCount;

  /** Written under the monitor. It starts at random, so what an earlier run wrote never passes. */
  private volatile long newestSequence;

  Regions(int count, int regionBytes, EvictionPolicy policy, EngineContext context) {
    this.regionBytes = regionBytes;
    this.policy = policy;
    namespaces = context.namespaces();
    clock = context.clock();
    newestSequence = context.random().nextLong(1L << 62);
    all = new Region[count];
    Arrays.setAll(all, id -> new Region(id, (long) id * regionBytes));
    clean.addAll(Arrays.asList(all));
    cleanCount = all.length;
  }

  int count() {
    return all.length;
  }

  int regionBytes() {
    return regionBytes;
  }

  Region of(long location) {
    return all[(int) (Location.offset(location) / regionBytes)];
  }

  /** No region has a higher sequence number, unless it is opened after this call. */
  long newestSequence() {
    return newestSequence;
  }

  boolean hasRoomForInserts() {
    return cleanCount > RESERVED;
  }

  /** Starts a clean region's next life, or returns null if there is none to be had. */
  synchronized @Nullable Region open(int lane, boolean mayUseReserve) {
    if (clean.size() <= (mayUseReserve ? 0 : RESERVED)) {
      return null;
    }
    Region region = clean.remove();
    cleanCount = clean.size();
    long sequence = newestSequence + 1;
    region.open(sequence, lane, namespaces.closings(), clock.millis());
    policy.opened(region);
    observer.accept(region.image(/* isOpen= */ true));
    newestSequence = sequence;
    return region;
  }

  synchronized void seal(Region region) {
    sealed.set(region.id);
    policy.sealed(region);
    observer.accept(region.image(/* isOpen= */ false));
  }

  /** Accounts for a location that an earlier run has left in the index. */
  void recovered(long location) {
    Region region = of(location);
    region.indexed(location);
    policy.recovered(region, location);
  }

  /** Accounts for a location, as the index last had it. */
  void unindexed(long location) {
    Region region = of(location);
    policy.removed(region, location);
    region.unindexed(location);
  }

  /** The sealed region for which a share is least, if it is no more than the limit. */
  synchronized @Nullable Region least(ToDoubleFunction<Region> share, double limit) {
    Region best = null;
    double least = limit;
    for (int id = sealed.nextSetBit(0); id >= 0; id = sealed.nextSetBit(id + 1)) {
      double its = share.applyAsDouble(all[id]);
      if (its < least || (its == least && best == null)) {
        best = all[id];
        least = its;
      }
    }
    return best;
  }

  /** By chance, since a suspect may be wholly live, and those of one age are often alike. */
  synchronized @Nullable Region anyWithGarbage() {
    return least(
        r ->
            r.mayHoldGarbage(namespaces)
                ? Hashes.mix(r.sequence, newestSequence) | Long.MIN_VALUE
                : 1,
        0);
  }

  synchronized void startReclaim(Region region) {
    sealed.clear(region.id);
    policy.remove(region);
  }

  /** Takes back a region that the index no longer points into. */
  synchronized void recycle(Region region) {
    region.usedBytes = 0;
    clean.addFirst(region); // on a full volume, space that the file already has is all there is
    cleanCount = clean.size();
  }

  synchronized void observe(Consumer<Region.Image> newObserver) {
    observer = newObserver;
    journalled = true;
  }

  boolean isJournalled() {
    return journalled;
  }

  /** The regions that have ever been opened. */
  synchronized List<Region.Image> images() {
    List<Region.Image> images = new ArrayList<>();
    for (Region region : all) {
      if (region.sequence != 0) {
        images.add(region.image(/* isOpen= */ !sealed.get(region.id)));
      }
    }
    return images;
  }

  synchronized void restore(Region.Image image) {
    all[image.id()].restore(image, regionBytes);
  }

  /** Seals the restored regions that the index points into, and returns them, oldest first. */
  synchronized List<Region> restored() {
    List<Region> live = new ArrayList<>();
    clean.clear();
    for (Region region : Arrays.stream(all).sorted(comparingLong(r -> r.sequence)).toList()) {
      if (region.sequence != 0) {
        newestSequence = region.sequence;
      }
      if (region.sequence == 0 && region.isDead()) {
        clean.add(region);
      } else if (region.isDead()) {
        recycle(region);
      } else if (region.sequence == 0) {
        throw new IllegalArgumentException("The index points into a region that was never opened");
      } else {
        sealed.set(region.id);
        live.add(region);
      }
    }
    cleanCount = clean.size();
    return live;
  }

  long usedBytes() {
    return Arrays.stream(all).mapToLong(region -> region.usedBytes).sum();
  }

  /** An estimate of the bytes that belong to indexed, unexpired entries of open namespaces. */
  long liveBytes() {
    long now = clock.millis();
    double indexed = Arrays.stream(all).mapToDouble(r -> r.usedBytes * r.liveShare(now)).sum();
    return Math.min((long) indexed, namespaces.sum(namespace -> namespace.large().bytes()));
  }
}
