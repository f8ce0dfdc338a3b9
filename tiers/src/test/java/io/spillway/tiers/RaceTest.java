package io.spillway.tiers;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillway.device.testing.FaultyDevice.Phase;
import io.spillway.device.testing.PausePoint;
import io.spillway.navy.blockcache.Eviction.Kind;
import io.spillway.tiers.Pausing.Step;
import io.spillway.tiers.entry.Entry;
import io.spillway.tiers.heap.HeapLimit;
import io.spillway.tiers.heap.Node;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.LongPredicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Each call, made while a spill, a fill or a reclaim of its key is held half-way. */
class RaceTest {
  private static final int KEY = 0;
  private static final String OLD = Rig.value(1, Rig.SMALL);
  private static final String OLD_LARGE = Rig.value(1, Rig.LARGE);
  private static final String NEW = Rig.value(2, Rig.LARGE);

  enum Call {
    GET,
    PUT,
    REMOVE,
    CLEAR;

    /** Returns what the key must hold afterwards. */
    Object make(Rig rig, Object old) {
      switch (this) {
        case GET -> assertThat(rig.get(KEY)).isEqualTo(old);
        case PUT -> rig.put(KEY, NEW);
        case REMOVE -> rig.remove(KEY);
        case CLEAR -> rig.store.clear();
      }
      return this == GET ? old : this == PUT ? NEW : null;
    }
  }

  static Stream<Arguments> calls() {
    return withEachCall(Setup.all());
  }

  static Stream<Arguments> callsOnFlash() {
    return withEachCall(Setup.onFlashAndFiles());
  }

  /** Where a spill goes straight to the device. */
  static Stream<Arguments> callsUnchained() {
    return withEachCall(Setup.onFlashAndFiles().filter(setup -> !setup.layout().isChain()));
  }

  static Stream<Arguments> callsOnRegions() {
    return withEachCall(withRegions());
  }

  static Stream<Arguments> callsAndKeys() {
    return Arrays.stream(Keys.values())
        .flatMap(k -> Arrays.stream(Call.values()).map(c -> Arguments.of(k, c)));
  }

  static Stream<Setup> withRegions() {
    return Setup.onFlashAndFiles().filter(setup -> setup.layout().hasRegions());
  }

  private static Stream<Arguments> withEachCall(Stream<Setup> setups) {
    return setups.flatMap(s -> Arrays.stream(Call.values()).map(c -> Arguments.of(s, c)));
  }

  @ParameterizedTest
  @MethodSource("calls")
  void call_whileSpillIsQueued_wins(Setup setup, Call call) {
    try (Rig rig = setup.rig().build()) {
      rig.put(KEY, OLD);
      rig.emptyHeap();

      assertHolds(rig, call.make(rig, OLD));
    }
  }

  @ParameterizedTest
  @MethodSource("calls")
  void call_whileSpillSerializes_wins(Setup setup, Call call) {
    var old = new Pausing();
    try (Rig rig = setup.rig().build();
        PausePoint spill = old.holdNext(Step.WRITE)) {
      rig.put(KEY, old);
      rig.emptyHeap();

      race(rig, Rig.run(rig.jobs::runReady), spill, call, old);
    }
  }

  @ParameterizedTest
  @MethodSource("callsUnchained")
  void call_whileSpillWrites_wins(Setup setup, Call call) {
    try (Rig rig = setup.rig().build();
        PausePoint spill = rig.device.holdNextWrite(Phase.AFTER)) {
      rig.put(KEY, OLD);
      rig.emptyHeap();

      race(rig, Rig.run(rig.jobs::runAll), spill, call, OLD);
    }
  }

  /** BigHash writes before a demotion is over, so the item is on its way down meanwhile. */
  @ParameterizedTest
  @MethodSource("callsAndKeys")
  void call_whileDemotionWrites_wins(Keys keys, Call call) {
    try (Rig rig = new Setup(Layout.CHAIN_TO_BIG_HASH, keys).rig().build();
        PausePoint write = rig.device.holdNextWrite(Phase.BEFORE)) {
      rig.put(KEY, OLD);
      rig.emptyHeap();
      rig.settle();

      race(rig, Rig.run(rig::emptyOffHeap), write, call, OLD);
    }
  }

  @ParameterizedTest
  @MethodSource("callsAndKeys")
  void call_whilePromotionIsQueued_wins(Keys keys, Call call) {
    try (Rig rig = new Setup(Layout.CHAIN, keys).rig().build()) {
      rig.put(KEY, OLD);
      rig.sink();
      rig.get(KEY);
      rig.emptyHeap();

      assertHolds(rig, call.make(rig, OLD));
    }
  }

  /** The new value leaves the heap again before the fill goes on, so nothing there stops it. */
  @ParameterizedTest
  @MethodSource("callsOnFlash")
  void call_whileFillHasOldBytes_wins(Setup setup, Call call) {
    try (Rig rig = setup.rig().build()) {
      rig.put(KEY, OLD);
      rig.sink();
      PausePoint read = rig.device.holdNextRead(Phase.AFTER);
      CompletableFuture<Object> fill = Rig.call(() -> rig.get(KEY));
      read.awaitArrival();

      CompletableFuture<Object> made = Rig.call(() -> call.make(rig, OLD));
      if (call != Call.GET) { // which shares the read
        made.join();
        rig.sink();
      }
      read.release();

      assertThat(fill.join()).isIn(OLD, made.join());
      assertHolds(rig, made.join());
    }
  }

  @ParameterizedTest
  @MethodSource("callsOnFlash")
  void call_whileAsyncFillHasOldBytes_wins(Setup setup, Call call) {
    try (Rig rig = setup.rig().build()) {
      rig.put(KEY, OLD);
      rig.sink();
      PausePoint read = rig.device.holdNextRead(Phase.AFTER);
      CompletableFuture<Entry> fill = rig.store.getAsync(rig.key(KEY));

      Object expected = race(rig, Rig.run(rig.jobs::runReady), read, call, OLD);

      assertThat(Rig.valueOf(fill.join())).isIn(OLD, expected);
    }
  }

  /** Only garbage shares the key's region, which so is the first to be compacted. */
  @ParameterizedTest
  @MethodSource("callsOnRegions")
  void call_whileCompactionHasOldBytes_wins(Setup setup, Call call) {
    try (Rig rig = holdingOneLargeItem(setup)) {
      PausePoint read = rig.device.holdNextRead(Phase.AFTER);
      Runnable compaction = () -> churn(rig, i -> i > 40 && i % 2 == 0, read::hasArrived);

      race(rig, Rig.run(compaction), read, call, OLD_LARGE);
    }
  }

  /** Everything is live, so the key's region, the oldest, is the first to be evicted. */
  @ParameterizedTest
  @MethodSource("callsOnRegions")
  void call_whileEvictionHasOldBytes_winsAndNothingIsReported(Setup setup, Call call) {
    try (Rig rig = holdingOneLargeItem(setup)) {
      PausePoint read = rig.device.holdNextRead(Phase.AFTER);
      CompletableFuture<?> eviction = Rig.run(() -> churn(rig, i -> true, read::hasArrived));
      read.awaitArrival();

      Object expected = call.make(rig, OLD_LARGE);
      read.release();
      eviction.join();

      assertThat(rig.store.stats().flash().entries()).isZero();
      assertHolds(rig, expected);
    }
  }

  @ParameterizedTest
  @MethodSource("withRegions")
  void get_whileItsRegionIsReclaimedAndRewritten_hits(Setup setup) {
    try (Rig rig = setup.rig().flashMegabytes(1).build()) {
      rig.put(KEY, NEW);
      rig.sink();
      PausePoint read = rig.device.holdNextRead(Phase.BEFORE);
      CompletableFuture<Object> get = Rig.call(() -> rig.get(KEY));
      read.awaitArrival();

      churn(rig, i -> i % 8 == 0);
      read.release();

      assertThat(get.join()).isEqualTo(NEW);
    }
  }

  @ParameterizedTest
  @MethodSource("io.spillway.tiers.Setup#onFlashAndFiles")
  void get_whoseItemIsOverwrittenAndSpilledBeforeTheRead_seesNoGap(Setup setup) {
    try (Rig rig = setup.rig().build()) {
      rig.put(KEY + 1, OLD); // if it shares the bucket, that is rewritten without the key
      rig.put(KEY, OLD);
      rig.sink();
      PausePoint read = rig.device.holdNextRead(Phase.BEFORE);
      CompletableFuture<Object> get = Rig.call(() -> rig.get(KEY));
      read.awaitArrival();

      rig.put(KEY, NEW);
      rig.sink();
      read.release();

      assertThat(get.join()).isIn(OLD, NEW);
    }
  }

  @Test
  void eviction_ofAnItemWhoseTokenIsStillOut_isNotLostUnreported() {
    var key = new Pausing();
    try (Rig rig = Setup.PLAIN.rig().flashMegabytes(1).build()) {
      Rig.put(rig.store, key, OLD, Entry.NEVER);
      rig.sink();
      Rig.put(rig.store, key, NEW, Entry.NEVER);
      rig.emptyHeap();
      rig.jobs.runOne(); // the tombstone, whose copy of the key the token is filed under
      PausePoint written = key.holdNext(Step.EQUALS);
      CompletableFuture<?> spill = Rig.run(rig.jobs::runOne);
      written.awaitArrival();

      churn(rig, i -> true);
      written.release();
      spill.join();

      assertThat(rig.store.count() + rig.store.evictionCount()).isEqualTo(1);
    }
  }

  @Test
  void spill_thatIsLostBeforeItsVictimHasLeftTheHeap_isReported() {
    try (Rig rig = Setup.PLAIN.rig().build()) {
      rig.put(KEY, new Object()); // cannot be serialized
      Contents contents = rig.store.contents();
      Node victim = contents.heap.victim(/* forBudget= */ true);

      contents.flash.cache().spill(victim, /* hits= */ 0, /* hasCopy= */ false);
      rig.jobs.runReady();
      contents.heap.remove(victim);

      assertThat(rig.get(KEY)).isNull();
      assertThat(rig.store.evictionCount()).isOne();
    }
  }

  private static Object race(
      Rig rig, CompletableFuture<?> rival, PausePoint pause, Call call, Object old) {
    pause.awaitArrival();
    Object expected = call.make(rig, old);
    assertThat(rig.peek(KEY)).isEqualTo(expected);
    rig.emptyHeap();
    pause.release();
    rival.join();
    assertHolds(rig, expected);
    return expected;
  }

  /** Checks the key wherever it is now, and again on the device. */
  private static void assertHolds(Rig rig, Object expected) {
    assertThat(rig.peek(KEY)).isEqualTo(expected);
    rig.sink();
    assertThat(rig.get(KEY)).isEqualTo(expected);
    assertThat(rig.iterate()).isEqualTo(expected == null ? List.of() : List.of(rig.key(KEY)));
    assertThat(rig.events.take()).isEmpty();
  }

  private static Rig holdingOneLargeItem(Setup setup) {
    Rig rig = setup.rig().flashMegabytes(1).eviction(Kind.FIFO).build(); // a hit must not save it
    rig.put(KEY, OLD_LARGE);
    rig.emptyHeap();
    rig.settle();
    rig.emptyOffHeap();
    return rig;
  }

  /** Churns through twice BlockCache's size. */
  private static void churn(Rig rig, LongPredicate staysLive) {
    long end = rig.largeBytesWritten() + 2 * rig.largeEngineBytes();
    churn(rig, staysLive, () -> rig.largeBytesWritten() >= end);
  }

  /** Writes another store's entries to BlockCache. */
  private static void churn(Rig rig, LongPredicate staysLive, BooleanSupplier isEnough) {
    Store other = rig.newStore(HeapLimit.entries(0), Rig.PAIR, new Events());
    for (long i = 0; !isEnough.getAsBoolean(); i++) {
      Rig.put(other, staysLive.test(i) ? i : -1L, NEW, Entry.NEVER);
      rig.jobs.runReady();
    }
  }
}
