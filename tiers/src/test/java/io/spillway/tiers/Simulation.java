package io.spillway.tiers;

import io.spillway.device.testing.FaultyDevice;
import io.spillway.navy.Driver;
import io.spillway.navy.NavyConfig;
import io.spillway.navy.PairConfig;
import io.spillway.navy.engine.Loss;
import io.spillway.navy.testing.ManualClock;
import io.spillway.navy.testing.MemoryMetadata;
import io.spillway.navy.testing.SeededScheduler;
import io.spillway.tiers.Scenario.Shape;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * One seed's story of a persistent manager: the real tiers and driver, on one thread, through
 * several runs that each end in a close, a kill or a power cut.
 *
 * <p>The process dies when a fuse burns down, which it does between steps and at each call to the
 * device, the metadata or the scheduler. What would survive is copied there and then; the step runs
 * on to its end, unheard. Other threads are played by making their calls from within a device
 * write, a checkpoint or a user's writer.
 */
final class Simulation implements SimulatedDrive.User {
  /** What the seeds have met, as proof that they get there. */
  enum Sight {
    HIT_AFTER_CLOSE,
    HIT_AFTER_KILL,
    HIT_FROM_WRAPPED_RING,
    HIT_AFTER_POWER_CUT,
    HIT_AFTER_DAMAGE,
    DEATH_IN_RECOVERY,
    DEATH_IN_CHECKPOINT,
    DEATH_IN_WRITE,
    DEATH_IN_USER_CODE,
    DEATH_IN_CLOSE,
    CALL_IN_CHECKPOINT,
    CALL_IN_WRITE,
    NEW_GEOMETRY,
    BUCKET_EVICTION,
    REGION_EVICTION,
    SLAB_EVICTION,
    SLAB_HIT_AFTER_CLOSE,
    OFF_HEAP_HIT
  }

  private static final int STEPS = 200;
  private static final int STEP_MILLIS = 10;
  private static final List<String> PAIRS = List.of("left", "right");

  final SplittableRandom random;
  final Scenario scenario;

  private final Consumer<Sight> sights;
  private final List<String> story = new ArrayList<>();
  private final ManualClock clock = new ManualClock();
  private final Map<String, Shape> shapes = new TreeMap<>();
  private final List<SimulatedCache> caches = new ArrayList<>();
  private final SimulatedDrive drive;
  private MemoryMetadata metadata;
  private long version;
  private int steps;

  // The present run.
  private SeededScheduler scheduler;
  private Driver driver;
  private Tiers tiers;
  private int fuse;
  private boolean dead;
  private boolean interleaving;
  private boolean recovering;

  Simulation(long seed, Consumer<Sight> sights) {
    this.sights = sights;
    random = new SplittableRandom(seed);
    scenario = Scenario.draw(random);
    long bytes = MemoryMetadata.RESERVED_BYTES + (long) PAIRS.size() * Scenario.PAIR_BYTES;
    var medium = FaultyDevice.seeded(seed, bytes);
    drive = new SimulatedDrive(medium);
    if (scenario.faultRate() > 0) {
      medium.failingEveryWay(scenario.faultRate());
    }
    metadata = new MemoryMetadata(scenario.ringBytes(random));
    PAIRS.forEach(pair -> shapes.put(pair, scenario.shape(random)));
    caches.add(new SimulatedCache("first", PAIRS.get(0), this));
    caches.add(new SimulatedCache("second", PAIRS.get(random.nextInt(2)), this));
    log(scenario.toString());
  }

  void run() {
    Scenario.DRIFT.set(0);
    Sight onHit = Sight.HIT_AFTER_CLOSE;
    while (steps < STEPS) {
      steps++;
      dead = false;
      fuse = 1 + random.nextInt(Scenario.oneOf(random, 40, 300, 500, 1000));
      boolean closed = start(onHit) && serve();
      if (!dead) {
        die();
      }
      onHit = betweenRuns(closed);
    }
  }

  /** All that has happened, a line for each step. */
  List<String> story() {
    return story;
  }

  void log(String line) {
    if (!dead) {
      story.add(interleaving ? "  meanwhile, " + line : line);
    }
  }

  boolean isAlive() {
    return !dead;
  }

  long nextVersion() {
    return ++version;
  }

  long version() {
    return version;
  }

  Shape shapeOf(String pair) {
    return shapes.get(pair);
  }

  /** The user's writer is running, under a key's lock. */
  void inUserCode() {
    interleave(/* withJobs= */ true);
    burn(Sight.DEATH_IN_USER_CODE);
  }

  @Override
  public boolean isDead() {
    return dead;
  }

  /** A job would need the locks that this write holds, so only users get a turn. */
  @Override
  public void beforeWrite() {
    if (interleave(/* withJobs= */ false)) {
      sights.accept(Sight.CALL_IN_WRITE);
    }
    burn(Sight.DEATH_IN_WRITE);
  }

  /** A bucket that has been written and not journalled is lost, with all that is in it. */
  @Override
  public void afterWrite() {
    if (burn(Sight.DEATH_IN_WRITE)) {
      forEachKey(KeyHistory::excuse);
    }
  }

  @Override
  public void inCall() {
    burn(null);
  }

  /** Recovers, opens the caches and reads them. Returns whether the process is up. */
  private boolean start(Sight onHit) {
    List<PairConfig> pairs = new ArrayList<>();
    shapes.forEach((name, shape) -> pairs.add(scenario.pair(name, shape, random)));
    Collections.rotate(pairs, random.nextInt(pairs.size()));
    NavyConfig config = scenario.config(pairs, clock, random);
    log(
        "start with "
            + shapes
            + ", "
            + config.offHeapBytes()
            + " off-heap and a ring of "
            + metadata.maxRingBytes());
    scheduler = new SeededScheduler(random, clock, this::inCall);
    metadata.observe(this::inMetadata);
    recovering = true;
    try {
      driver = Driver.recover(drive.open(this), metadata, config, scheduler, random.split());
    } catch (IOException injected) {
      return false;
    } finally {
      recovering = false;
    }
    if (dead) { // perhaps after it had rewritten a bucket
      sights.accept(Sight.DEATH_IN_RECOVERY);
      forEachKey(KeyHistory::excuse);
      return false;
    }
    tiers = new Tiers(driver, clock, scheduler.housekeeper(), Long.MAX_VALUE);
    for (SimulatedCache cache : caches) {
      if (!dead && random.nextInt(8) != 0) {
        cache.open(tiers, driver.catalogue());
      }
      if (cache.isOpen() && random.nextInt(4) != 0 && cache.readAll() > 0) {
        sights.accept(onHit);
        if (onHit == Sight.HIT_AFTER_CLOSE && shapeOf(cache.pair).hasSlabs()) {
          sights.accept(Sight.SLAB_HIT_AFTER_CLOSE);
        }
      }
    }
    return !dead;
  }

  /** Takes steps until the process ends. Returns whether it had closed by then. */
  private boolean serve() {
    for (; !dead && steps < STEPS && random.nextInt(120) != 0; steps++) {
      step(caches.get(random.nextInt(caches.size())));
      clock.advance(STEP_MILLIS);
      while (!dead && random.nextDouble() < scenario.diligence() && scheduler.runOne()) {}
      while (!dead && scenario.calm() && scheduler.runChore()) {} // or the ring might lap
      burn(null);
    }
    shapes.forEach(this::noteEvictions);
    if (driver.hasOffHeap() && driver.stats(NavyConfig.OFF_HEAP).large().hits() > 0) {
      sights.accept(Sight.OFF_HEAP_HIT);
    }
    if (dead) {
      return false;
    }
    log("close the manager");
    for (SimulatedCache cache : caches) {
      if (cache.isOpen()) {
        cache.close();
      }
    }
    tiers.close();
    if (dead) {
      sights.accept(Sight.DEATH_IN_CLOSE);
    }
    return !dead;
  }

  private void noteEvictions(String pair, Shape shape) {
    if (driver.stats(pair).losses().get(Loss.EVICTED) > 0) {
      if (shape == Shape.FEW_BUCKETS) {
        sights.accept(Sight.BUCKET_EVICTION);
      } else if (shape.hasSlabs()) {
        sights.accept(Sight.SLAB_EVICTION);
      } else if (shape.regionBytes > 0) {
        sights.accept(Sight.REGION_EVICTION);
      }
    }
  }

  private void step(SimulatedCache cache) {
    int choice = random.nextInt(200);
    if (!cache.isOpen()) {
      if (choice < 40) {
        cache.open(tiers, driver.catalogue());
      }
    } else if (choice < 2) {
      cache.clear();
    } else if (choice < 3) {
      cache.destroy();
    } else if (choice < 5) {
      cache.close();
    } else if (choice < 8) {
      cache.iterate();
    } else if (choice < 10) {
      clock.advance(random.nextInt(2000));
    } else if (choice < 13) {
      save();
    } else if (choice < 18) {
      flush();
    } else {
      cache.call();
    }
  }

  /** A save is most at risk from a power cut that comes soon. */
  private void save() {
    log("save");
    tiers.save();
    if (random.nextBoolean()) {
      fuse = Math.min(fuse, 1 + random.nextInt(10));
    }
  }

  /** Puts everything on the device with no checkpoint, so a kill must find it in the journal. */
  private void flush() {
    log("flush");
    interleaving = true;
    caches.stream().filter(SimulatedCache::isOpen).forEach(SimulatedCache::emptyHeap);
    driver.flush();
    interleaving = false;
    if (!dead) {
      forEachKey(KeyHistory::flushed);
    }
  }

  /** Does what can happen while no process runs, and returns what a hit would then prove. */
  private Sight betweenRuns(boolean closed) {
    dead = false;
    caches.forEach(SimulatedCache::abandon);
    forEachKey(closed ? KeyHistory::flushed : KeyHistory::killed);
    for (SimulatedCache cache : caches) {
      if (!closed && cache.wasOn(pair -> shapeOf(pair).hasSlabs())) {
        cache.keys.forEach(KeyHistory::excuse); // slabs may start empty after a crash
      }
    }
    Sight onHit = metadata.hasWrapped() ? Sight.HIT_FROM_WRAPPED_RING : Sight.HIT_AFTER_KILL;
    onHit = closed ? Sight.HIT_AFTER_CLOSE : onHit;
    if (random.nextInt(4) == 0) {
      log("cut the power");
      metadata.cutPower(random);
      drive.cutPower(random);
      onHit = Sight.HIT_AFTER_POWER_CUT;
      forEachKey(closed ? KeyHistory::flushed : KeyHistory::excuse);
    }
    if (!scenario.calm() && random.nextInt(10) == 0) {
      log("damage the metadata");
      metadata.damage(random);
      onHit = Sight.HIT_AFTER_DAMAGE;
    }
    reconfigure();
    clock.advance(random.nextInt(500));
    return onHit;
  }

  private void reconfigure() {
    String pair = PAIRS.get(random.nextInt(PAIRS.size()));
    int choice = random.nextInt(20);
    if (choice < 2) {
      Shape shape = scenario.shape(random);
      if (shapes.put(pair, shape) != shape) {
        sights.accept(Sight.NEW_GEOMETRY);
        caches.stream()
            .filter(cache -> cache.wasOn(pair::equals))
            .forEach(cache -> cache.keys.forEach(KeyHistory::excuse));
      }
    } else if (choice < 3) {
      caches.get(random.nextInt(caches.size())).pair = pair;
    } else if (choice < 5) {
      metadata.setRingBytes(scenario.ringBytes(random));
    } else if (choice < 11 && !scenario.calm()) {
      Scenario.DRIFT.set(Scenario.DRIFT.get() ^ 1);
      log("drift to " + Scenario.DRIFT.get());
    }
  }

  private void inMetadata(MemoryMetadata.Point point) throws IOException {
    boolean inCheckpoint = point == MemoryMetadata.Point.IN_CHECKPOINT;
    if (inCheckpoint && interleave(/* withJobs= */ true)) {
      sights.accept(Sight.CALL_IN_CHECKPOINT);
    }
    burn(inCheckpoint ? Sight.DEATH_IN_CHECKPOINT : null);
    if (random.nextDouble() < scenario.faultRate()) {
      log("a call to the metadata fails " + point);
      throw new IOException("Injected");
    }
  }

  /** Now and then gives other threads a turn, and returns whether it did. */
  private boolean interleave(boolean withJobs) {
    if (dead || recovering || interleaving || random.nextInt(4) != 0) {
      return false;
    }
    interleaving = true;
    for (int turns = 1 + random.nextInt(3); turns > 0 && !dead; turns--) {
      if (!(withJobs && random.nextBoolean() && scheduler.runJob())) {
        caches.get(random.nextInt(caches.size())).call();
      }
    }
    interleaving = false;
    return true;
  }

  /** Returns whether the process has died at this very point. */
  private boolean burn(Sight sight) {
    if (dead || --fuse > 0) {
      return false;
    }
    if (sight != null) {
      sights.accept(sight);
    }
    log(sight == null ? "kill" : "kill: " + sight);
    die();
    return true;
  }

  private void die() {
    dead = true;
    metadata = metadata.survivor();
  }

  private void forEachKey(Consumer<KeyHistory> action) {
    caches.forEach(cache -> cache.keys.forEach(action));
  }
}
