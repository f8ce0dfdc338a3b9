package io.spillway.tiers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LoadTest {
  private final Rig rig = Setup.PLAIN.rig().build();
  private final Object key = rig.key(0);
  private final Load leader = rig.store.beginLoad(key);

  @AfterEach
  void close() {
    rig.close();
  }

  @ParameterizedTest
  @EnumSource(names = {"PUT", "REMOVE", "CLEAR"})
  void load_losesToAWrite_andNobodyJoinsItAfterwards(RaceTest.Call write) {
    write.make(rig, null);

    assertThat(leader.isCurrent()).isFalse();
    Load next = beginOnAnotherThread();
    assertThat(next.isLeader()).isTrue();
    leader.complete("old");
    assertThat(next.isCurrent()).isTrue();
  }

  @Test
  void load_survivesWritesToOtherKeys_andIsShared() {
    rig.put(1, "other");
    Load follower = beginOnAnotherThread();

    assertThat(leader.isCurrent()).isTrue();
    leader.complete("loaded");

    assertThat(follower.isLeader()).isFalse();
    assertThat(follower.await()).isEqualTo("loaded");
  }

  @Test
  void await_afterAFailure_throwsIt() {
    Load follower = beginOnAnotherThread();
    var failure = new IllegalArgumentException();

    leader.fail(failure);

    assertThatThrownBy(follower::await).isSameAs(failure);
  }

  @Test
  void await_afterTheLeaderGaveUp_misses() {
    Load follower = beginOnAnotherThread();

    leader.close();

    assertThat(follower.await()).isNull();
  }

  @Test
  void beginLoad_fromItsOwnLoader_isRefused() {
    assertThatIllegalStateException().isThrownBy(() -> rig.store.beginLoad(key));
  }

  @Test
  void beginLoad_underTheKeysLock_takesOverRatherThanDeadlock() {
    Load holder =
        Rig.call(
                () -> {
                  try (LockedKey locked = rig.store.lock(key)) {
                    assertThat(locked.entry()).isNull();
                    return rig.store.beginLoad(key);
                  }
                })
            .join();

    assertThat(holder.isLeader()).isTrue();
    assertThat(leader.isCurrent()).isFalse();
  }

  private Load beginOnAnotherThread() {
    return Rig.call(() -> rig.store.beginLoad(key)).join();
  }
}
