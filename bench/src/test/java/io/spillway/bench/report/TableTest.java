package io.spillway.bench.report;

import static io.spillway.bench.contender.Contender.EHCACHE;
import static io.spillway.bench.contender.Contender.ROCKSDB;
import static io.spillway.bench.contender.Contender.SPILLWAY;
import static io.spillway.bench.workload.Metric.P99_MICROS;
import static io.spillway.bench.workload.Metric.RATE;
import static org.assertj.core.api.Assertions.assertThat;

import io.spillway.bench.contender.Contender;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

final class TableTest {
  private final TreeMap<Contender, Samples> samples =
      new TreeMap<>(
          Map.of(
              SPILLWAY, new Samples(List.of(66.0, 54.0, 60.0)),
              EHCACHE, new Samples(List.of(10.0)),
              ROCKSDB, new Samples(List.of(30.0))));

  @Test
  void render_rate_isJudgedAgainstTheFastestPeer() {
    assertThat(render(Target.of(RATE, 2, EHCACHE, ROCKSDB)))
        .contains("| row | 60 /s ±10% | 10 /s | 30 /s | 2 × RocksDB; ≥ 2 ×, met |");
    assertThat(render(Target.of(RATE, 3, EHCACHE, ROCKSDB))).contains("**missed**");
  }

  @Test
  void render_latency_isJudgedAgainstTheLowestPeer() {
    assertThat(render(Target.of(P99_MICROS, 3, EHCACHE, ROCKSDB)))
        .contains("6 × Ehcache; ≤ 3 ×, **missed**");
  }

  @Test
  void render_peerMissing_givesNoVerdict() {
    samples.remove(ROCKSDB);

    assertThat(render(Target.of(RATE, 2, EHCACHE, ROCKSDB))).contains("not judged");
  }

  private String render(Target target) {
    return Table.render(List.of(new Figure("row", target.metric(), samples, List.of(target))));
  }
}
