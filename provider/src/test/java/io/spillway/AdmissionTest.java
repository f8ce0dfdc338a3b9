package io.spillway;

import static io.spillway.provider.manager.TestManager.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.spillway.provider.manager.TestManager;
import io.spillway.spi.AdmissionPolicy;
import io.spillway.spi.LossCause;
import java.util.stream.IntStream;
import javax.cache.CacheException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What reaches flash, and what stays there, as the settings decide. */
public class AdmissionTest {
  @RegisterExtension final TestManager managers = new TestManager();

  public static final class EvenValues implements AdmissionPolicy<Integer, Integer> {
    @Override
    public boolean admit(Integer key, Integer value, boolean wasHit) {
      return value % 2 == 0;
    }
  }

  public static final class Unlicensed implements AdmissionPolicy<Object, Object> {
    public Unlicensed() {
      throw new IllegalStateException("no licence");
    }

    @Override
    public boolean admit(Object key, Object value, boolean wasHit) {
      return true;
    }
  }

  @Test
  void usersPolicy_whoseConstructorThrows_isRefusedWithTheReason() {
    assertThatThrownBy(
            () -> managers.cache("defaults.flash.admission=" + Unlicensed.class.getName()))
        .isInstanceOf(CacheException.class)
        .hasMessageContainingAll("its constructor threw", "no licence");
  }

  @Test
  void rejectFirst_admitsWhatWasHitOrOfferedBefore() {
    SpillwayCache<String, String> cache = managers.cache("defaults.flash.admission=reject-first");
    cache.put("once", "v");
    cache.put("twice", "v");
    cache.put("hit", "v");
    cache.get("hit");
    managers.spill(cache, 1);
    cache.put("twice", "w");
    managers.spill(cache, 2);
    assertThat(cache.get("once")).isNull();
    assertThat(cache.get("twice")).isEqualTo("w");
    assertThat(refused(cache)).isEqualTo(2);
  }

  @Test
  void usersPolicy_thatRefusesANewValue_uncoversNoOldOne() {
    SpillwayCache<Integer, Integer> cache =
        managers.cache("defaults.flash.admission=" + EvenValues.class.getName());
    cache.put(1, 2);
    managers.spill(cache, 1);
    cache.put(1, 3);
    managers.spill(cache, 0);
    assertThat(cache.get(1)).isNull();
  }

  @Test
  void usersPolicy_thatThrows_admits() {
    AdmissionPolicy<Object, Object> broken =
        (key, value, wasHit) -> {
          throw new IllegalStateException("on purpose");
        };
    var cache =
        managers.cache(
            new SpillwayConfiguration<String, String>().setFlashAdmissionFactory(() -> broken));
    cache.put("k", "v");
    managers.spill(cache, 1);
    assertThat(cache.get("k")).isEqualTo("v");
  }

  @ParameterizedTest
  @CsvSource({"flash.admit-probability=25%, 1400, 1600", "flash.daily-write-limit=1MB, 1000, 1990"})
  void devicePolicies_refuseAndCount(String setting, long least, long most) {
    SpillwayCache<Integer, byte[]> cache = managers.cache("defaults.heap.entries=1", setting);
    IntStream.rangeClosed(0, 2_000).forEach(key -> cache.put(key, new byte[1_000]));
    eventually(() -> assertThat(refused(cache)).isBetween(least, most));
  }

  @ParameterizedTest
  @CsvSource({"fifo", "gdsf"})
  void entryThatIsHotOnTheHeap_keepsItsCopyThroughAFlood(String policy) {
    SpillwayCache<Integer, byte[]> cache =
        managers.cache(
            "flash.size=2MB",
            "flash.max-concurrent-inserts=64",
            "pairs.default.eviction=" + policy);
    cache.put(-1, new byte[1]);
    managers.spill(cache, 1);
    for (int key = 0; key < 8_000; key++) {
      assertThat(cache.get(-1)).hasSize(1);
      cache.put(key, new byte[1_000]);
    }
    cache.setHeapBytes(1);
    assertThat(cache.get(-1)).hasSize(1);
    // It is the only entry that is not 1,000 bytes long, and so shows how often it was spilled.
    eventually(
        () ->
            assertThat(cache.statistics().pair().orElseThrow().large().bytesInserted() % 1_006)
                .isEqualTo(7));
  }

  @ParameterizedTest
  @CsvSource({
    "pairs.default.reinsertion=2 hits, reinsertion for fifo",
    "pairs.default.reinsertion=2, 1 hit",
    "pairs.default.eviction=lfu, gdsf",
    "flash.admit-probability=1.5, too large",
    "defaults.flash.admission=reject-frist, reject-first"
  })
  void settingsThatCannotWork_areRefusedWithWhatCan(String setting, String advice) {
    assertThatThrownBy(() -> managers.open(setting))
        .isInstanceOf(CacheException.class)
        .hasMessageContaining(setting)
        .hasMessageContaining(advice);
  }

  private static long refused(SpillwayCache<?, ?> cache) {
    return cache.statistics().pair().orElseThrow().losses().get(LossCause.NOT_ADMITTED);
  }
}
