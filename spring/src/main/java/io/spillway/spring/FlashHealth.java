package io.spillway.spring;

import io.spillway.PairStatistics;
import io.spillway.SpillwayCacheManager;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * What the health indicator reports. Failing flash costs hits and nothing else, so its status is
 * one that Boot leaves out of the application's own, and answers with HTTP 200.
 */
record FlashHealth(String status, Map<String, Object> details) {
  static FlashHealth of(SpillwayCacheManager manager) {
    Collection<PairStatistics> pairs = manager.pairStatistics().values();
    if (pairs.isEmpty()) {
      return new FlashHealth("UP", Map.of("flash", "off"));
    }
    boolean failing = manager.isFlashFailing();
    Map<String, Object> details = new LinkedHashMap<>();
    details.put("flash", failing ? "failing" : "working");
    details.put("sizeBytes", pairs.stream().mapToLong(PairStatistics::sizeBytes).sum());
    details.put(
        "liveBytes",
        pairs.stream()
            .mapToLong(pair -> pair.small().liveBytes() + pair.large().liveBytes())
            .sum());
    return new FlashHealth(failing ? "DEGRADED" : "UP", details);
  }
}
