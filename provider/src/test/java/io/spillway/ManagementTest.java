package io.spillway;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillway.navy.engine.Loss;
import io.spillway.provider.manager.TestManager;
import io.spillway.spi.LossCause;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.cache.configuration.MutableConfiguration;
import javax.management.JMException;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class ManagementTest {
  private static final MBeanServer SERVER = ManagementFactory.getPlatformMBeanServer();

  @RegisterExtension final TestManager managers = new TestManager();

  private static ObjectName name(String domain) throws JMException {
    return new ObjectName(
        domain + ":type=CacheStatistics,CacheManager=spillway.default,Cache=test");
  }

  @Test
  void snapshot_showsEachTier_andJmxShowsTheSame() throws JMException {
    SpillwayCache<Integer, byte[]> cache = managers.cache("defaults.statistics=true");
    IntStream.range(0, 2000).forEach(i -> cache.put(i, new byte[1000]));
    managers.spill(cache, 2000);
    CacheStatistics before = cache.statistics();
    for (int i = 0; i < 2000; i++) {
      cache.get(i);
      cache.get(i);
    }
    cache.get(-1);

    CacheStatistics after = cache.statistics();
    assertThat(before.hits()).isZero();
    assertThat(List.of(after.hits(), after.misses(), after.puts()))
        .containsExactly(4000L, 1L, 2000L);
    assertThat(List.of(after.heap().hits(), after.flash().hits())).containsExactly(2000L, 2000L);
    assertThat(after.heap().latency().p50Nanos()).isPositive();
    assertThat(after.flash().latency().p99Nanos()).isPositive();
    assertThat(after.flash().bytes()).isBetween(2_000_000L, 2_400_000L);
    assertThat(after.pair().orElseThrow().writeAmplification()).isBetween(1.0, 1.2);
    assertThat(after.pair().orElseThrow().losses()).containsOnlyKeys(LossCause.values());

    assertThat(SERVER.getAttribute(name("javax.cache"), "CacheHits")).isEqualTo(4000L);
    assertThat(SERVER.getAttribute(name("io.spillway"), "FlashHits")).isEqualTo(2000L);
    assertThat(SERVER.getAttribute(name("io.spillway"), "PairLossesTooLarge")).isEqualTo(0L);
    assertThat(SERVER.getMBeanInfo(name("io.spillway")).getAttributes())
        .extracting(MBeanAttributeInfo::getName)
        .contains("HeapLatencyP99Nanos", "PairWriteAmplification", "PairSmallEntries");
  }

  @Test
  void twoManagersWithOneUri_leaveEachOthersBeans() throws JMException {
    SpillwayCache<Object, Object> first = managers.cache("defaults.statistics=true");
    SpillwayCache<Object, Object> second = managers.cache("defaults.statistics=true");
    first.put(1, 1);

    second.getCacheManager().close();
    assertThat(SERVER.getAttribute(name("javax.cache"), "CachePuts")).isEqualTo(1L);
    first.getCacheManager().close();
    assertThat(SERVER.isRegistered(name("javax.cache"))).isFalse();
    assertThat(SERVER.isRegistered(name("io.spillway"))).isFalse();
  }

  @ParameterizedTest
  @ValueSource(strings = {"a:b=c,d", "star*?", "\"", "line\nbreak", "", " é\\ "})
  void oddName_stillGetsItsBeans(String name) throws JMException {
    managers
        .open("defaults.statistics=true", "defaults.management=true")
        .createCache(name, new MutableConfiguration<>());
    assertThat(SERVER.queryNames(new ObjectName("*:CacheManager=spillway.default,*"), null))
        .hasSize(3);
  }

  @Test
  void closedManager_stillGivesItsFigures() {
    SpillwayCacheManager manager = managers.open("offheap.size=1MB");

    manager.close();

    assertThat(manager.pairStatistics()).containsOnlyKeys("default");
    assertThat(manager.offHeapStatistics().map(PairStatistics::name)).hasValue("(off-heap)");
    assertThat(manager.isFlashFailing()).isFalse();
  }

  @Test
  void everyLoss_hasAPublicCause() {
    assertThat(Stream.of(LossCause.values()).map(Enum::name))
        .containsExactlyInAnyOrderElementsOf(Stream.of(Loss.values()).map(Enum::name).toList());
  }
}
