package io.spillway.bench.workload;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import org.junit.jupiter.api.Test;

final class DataTest {
  private final long key = Data.key(7);

  @Test
  void isHit_tellsAHitFromAMiss() {
    assertThat(Data.isHit(key, 100, Data.value(key, 100))).isTrue();
    assertThat(Data.isHit(key, 100, null)).isFalse();
  }

  @Test
  void isHit_anyByteWrongOrMissing_throws() {
    for (int i = 0; i < 100; i++) {
      byte[] value = Data.value(key, 100);
      value[i] ^= 1;
      assertThatIllegalStateException().isThrownBy(() -> Data.isHit(key, 100, value));
    }
    assertThatIllegalStateException().isThrownBy(() -> Data.isHit(key, 100, Data.value(key, 99)));
  }
}
