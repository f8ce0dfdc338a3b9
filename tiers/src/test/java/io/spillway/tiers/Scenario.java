package io.spillway.tiers;

import io.spillway.navy.NavyConfig;
import io.spillway.navy.PairConfig;
import io.spillway.navy.blockcache.Eviction;
import java.io.Serializable;
import java.time.InstantSource;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * What a seed chooses before its simulation starts. A new option of the engines or the tiers
 * becomes one more draw in {@link #pair} or {@link #config}, which are asked again at each restart.
 *
 * @param calm whether nothing but a crash can lose an entry, so that misses can be judged too
 * @param faultRate the share of calls to the device, and to the metadata, that fail
 * @param keys how many keys each cache has
 * @param heapEntries the bound of each cache's heap tier
 * @param diligence the chance of one more job between two steps
 */
record Scenario(
    boolean calm, double faultRate, int keys, int heapEntries, double diligence, boolean byValue) {
  static final int PAIR_BYTES = 1 << 20;

  /** Added to the hash code of every {@link Drifting} key, as a new JVM might. */
  static final ThreadLocal<Integer> DRIFT = ThreadLocal.withInitial(() -> 0);

  /** How a pair is cut up, and the longest value that makes it behave as its name says. */
  enum Shape {
    ROOMY_REGIONS(0, 0, 1500),
    ROOMY_REGIONS_AND_BUCKETS(50, 0, 1500),
    FEW_BUCKETS(1, 0, 1500),
    FEW_SMALL_REGIONS(97, 4096, 3000),
    FEW_LARGER_REGIONS(93, 12288, 9000),
    ROOMY_SLABS(0, 0, 1500),
    FEW_SLABS(93, 0, 3000);

    final int smallPercent;
    final int regionBytes;
    final int longestValue;

    Shape(int smallPercent, int regionBytes, int longestValue) {
      this.smallPercent = smallPercent;
      this.regionBytes = regionBytes;
      this.longestValue = longestValue;
    }

    boolean hasSlabs() {
      return this == ROOMY_SLABS || this == FEW_SLABS;
    }
  }

  record Composite(int id, String part) implements Serializable {}

  // Alike in all but name, so that only the class dictionary tells them apart.
  record Apple(String text) implements Serializable {}

  record Pear(String text) implements Serializable {}

  record Plum(String text) implements Serializable {}

  static Scenario draw(RandomGenerator random) {
    boolean calm = random.nextInt(3) == 0;
    return new Scenario(
        calm,
        calm ? 0 : oneOf(random, 0.0, 0.0, 0.002, 0.02),
        oneOf(random, 5, 10, 30),
        oneOf(random, 0, 1, 4),
        oneOf(random, 0.1, 0.5, 0.8),
        random.nextBoolean());
  }

  Shape shape(RandomGenerator random) {
    return calm
        ? oneOf(random, Shape.ROOMY_REGIONS, Shape.ROOMY_REGIONS_AND_BUCKETS, Shape.ROOMY_SLABS)
        : oneOf(random, Shape.values());
  }

  /** A pair whose geometry is the shape's. Whatever else is drawn must not cost its entries. */
  PairConfig pair(String name, Shape shape, RandomGenerator random) {
    PairConfig pair = PairConfig.of(name, PAIR_BYTES).withSmallPercent(shape.smallPercent);
    return shape.hasSlabs()
        ? pair.withSlabs()
        : pair.withRegionBytes(shape.regionBytes)
            .withEviction(Eviction.of(oneOf(random, Eviction.Kind.values())));
  }

  NavyConfig config(List<PairConfig> pairs, InstantSource clock, RandomGenerator random) {
    int queuedWrites = calm ? 4096 : oneOf(random, 2, 8, 4096, 4096);
    long indexBytes = !calm && random.nextInt(8) == 0 ? random.nextInt(4096) : 1 << 20;
    return NavyConfig.of(pairs)
        .withOffHeapBytes(oneOf(random, 0, 0, 64 << 10, 512 << 10))
        .withClock(clock)
        .withWaitOnOverload(false)
        .withMaxInlineBytes(oneOf(random, 0, 16 << 10, 1 << 20))
        .withMaxConcurrentInserts(queuedWrites)
        .withIndexMemoryBytes(indexBytes);
  }

  /** Only a calm ring is sure not to lap its checkpoint. */
  int ringBytes(RandomGenerator random) {
    return calm ? oneOf(random, 8192, 12288) : oneOf(random, 1024, 2048, 4096, 8192);
  }

  Object key(int id) {
    return switch (id % 5) {
      case 0 -> (long) id;
      case 1 -> "key " + id;
      case 2 -> new Composite(id, "part");
      case 3 -> Keys.COLLIDING.of(id / 5);
      default -> new Drifting(id);
    };
  }

  Object value(long version, Shape shape, RandomGenerator random) {
    int length = random.nextInt(oneOf(random, 100, 900, shape.longestValue, shape.longestValue));
    String text = Rig.value(version, length);
    return switch (random.nextInt(16)) {
      case 0 -> new Apple(text);
      case 1 -> new Pear(text);
      case 2 -> new Plum(text);
      default -> text;
    };
  }

  @SafeVarargs
  static <T> T oneOf(RandomGenerator random, T... choices) {
    return choices[random.nextInt(choices.length)];
  }

  /** An opaque key whose hash code may differ from run to run. */
  static final class Drifting implements Serializable {
    private static final long serialVersionUID = 1;

    int id;

    Drifting(int id) {
      this.id = id;
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Drifting key && id == key.id;
    }

    @Override
    public int hashCode() {
      return id + DRIFT.get();
    }

    @Override
    public String toString() {
      return "drifting " + id;
    }
  }
}
