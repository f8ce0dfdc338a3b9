package io.spillway.navy;

import static io.spillway.navy.Rig.MB;
import static io.spillway.navy.Rig.value;
import static org.assertj.core.api.Assertions.assertThat;

import io.spillway.device.Placement;
import io.spillway.device.testing.Fault;
import io.spillway.navy.engine.Item;
import io.spillway.navy.engine.Loss;
import io.spillway.navy.testing.TestKey;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Lookups on a device that reads asynchronously: small values in BigHash, large in BlockCache. */
class AsyncLookupTest {
  private static final int SMALL = 100;
  private static final int LARGE = 3000;

  private final Rig rig = Rig.asynchronous(Rig.withBigHash(16 * MB));

  @ParameterizedTest
  @ValueSource(ints = {SMALL, LARGE})
  void lookups_fromOneThread_areInFlightTogether_andReadOnceEach(int length) {
    store(length);
    long reads = rig.device.stats().reads();
    var lookups = LongStream.range(0, 20).mapToObj(this::start).toList();
    assertThat(rig.device.readsInFlight()).isEqualTo(20);

    rig.device.completeReads();
    assertThat(lookups).as("the device's thread only passes jobs on").noneMatch(l -> l.isDone());
    rig.scheduler.runReady();

    for (int id = 0; id < 20; id++) {
      assertThat(lookups.get(id).getNow(null)).contains(value(id, length));
    }
    assertThat(rig.device.stats().reads() - reads).isEqualTo(20);
  }

  @ParameterizedTest
  @ValueSource(ints = {SMALL, LARGE})
  void write_behindALookupInFlight_waitsForIt(int length) {
    store(length);
    var before = start(1);
    TestKey key = rig.key(1);
    rig.driver.insertAsync(new AwaitedParcel(key, key.item(value(-1, length), Item.NEVER)));
    var after = start(1);
    assertThat(rig.get(1)).isEqualTo(value(1, length));

    complete();
    complete();

    assertThat(before.getNow(null)).contains(value(1, length));
    assertThat(after.getNow(null)).contains(value(-1, length));
  }

  @Test
  void lookup_ofAnEntryRemovedAfterItsRead_misses() {
    store(LARGE);
    var lookup = start(1);
    rig.device.completeReads();
    rig.driver.tryRemove(rig.key(1));
    rig.scheduler.runReady();
    assertThat(lookup.getNow(null)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {SMALL, LARGE})
  void lookup_whoseReadFailsOrIsDamaged_readsAgainAndLosesNothing(int length) {
    store(length);
    for (int id = 0; id < 20; id++) {
      rig.device.failNext(id % 2 == 0 ? Fault.READ_ERROR : Fault.FLIPPED_READ);
      var lookup = start(id);
      complete();
      assertThat(lookup.getNow(null)).contains(value(id, length));
    }
    assertThat(rig.lost(Loss.IO_ERROR) + rig.lost(Loss.CORRUPT)).isZero();
  }

  @Test
  void lookup_ofAnEntryStillInItsWriteBuffer_startsNoRead() {
    rig.put(1, LARGE);
    assertThat(start(1).getNow(null)).contains(value(1, LARGE));
  }

  @Test
  void close_withALookupInFlight_makesItMiss() {
    store(LARGE);
    var lookup = start(1);
    rig.driver.close();
    rig.scheduler.runReady();
    assertThat(lookup.getNow(null)).isEmpty();
  }

  @Test
  void writes_ofEachEngine_carryItsOwnPlacement() {
    store(SMALL);
    store(LARGE);
    var byHalf =
        rig.device.placements().entrySet().stream()
            .collect(
                Collectors.partitioningBy(
                    write -> write.getKey() >= 8 * MB,
                    Collectors.mapping(Map.Entry::getValue, Collectors.toSet())));
    assertThat(byHalf.get(false)).containsExactly(new Placement(1));
    assertThat(byHalf.get(true)).containsExactly(new Placement(2));
  }

  /** Enough that the first keys have left the write buffer. */
  private void store(int length) {
    for (int id = 0; id < 500; id++) {
      rig.put(id, length);
    }
  }

  private CompletableFuture<Optional<byte[]>> start(long id) {
    var lookup = rig.driver.lookupAsync(rig.key(id), Rig::bytesOf);
    rig.scheduler.runReady();
    return lookup;
  }

  private void complete() {
    rig.device.completeReads();
    rig.scheduler.runReady();
  }
}
