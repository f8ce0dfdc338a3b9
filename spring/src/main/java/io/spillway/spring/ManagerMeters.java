package io.spillway.spring;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.binder.BaseUnits;
import io.micrometer.core.instrument.binder.MeterBinder;
import io.spillway.PairStatistics;
import io.spillway.SpillwayCacheManager;
import io.spillway.spi.LossCause;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToDoubleFunction;

/** Binds the meters of the flash device, and those of each cache as it appears. */
final class ManagerMeters implements MeterBinder {
  private final SharedManager shared;
  private final SpillwayCacheManager manager;

  ManagerMeters(SharedManager shared) {
    this.shared = shared;
    this.manager = shared.view();
  }

  @Override
  public void bindTo(MeterRegistry registry) {
    Gauge.builder("spillway.flash.failing", manager, it -> it.isFlashFailing() ? 1 : 0)
        .description("1 while writes to the flash device are failing")
        .register(registry);
    manager.pairStatistics().keySet().forEach(pair -> bindPair(pair, registry));
    Set<String> bound = ConcurrentHashMap.newKeySet();
    shared.observeCaches(
        name -> {
          if (bound.add(name)) {
            new CacheMeters(manager, name).bindTo(registry);
          }
        });
  }

  private void bindPair(String pair, MeterRegistry registry) {
    Tags tags = Tags.of("pair", pair);
    Gauge.builder("spillway.flash.capacity", manager, read(pair, PairStatistics::sizeBytes))
        .description("The engine pair's share of the device")
        .baseUnit(BaseUnits.BYTES)
        .tags(tags)
        .register(registry);
    Gauge.builder(
            "spillway.flash.used",
            manager,
            read(pair, it -> it.small().liveBytes() + it.large().liveBytes()))
        .description("The bytes of the entries that the engine pair holds")
        .baseUnit(BaseUnits.BYTES)
        .tags(tags)
        .register(registry);
    Gauge.builder(
            "spillway.flash.write.amplification",
            manager,
            read(pair, PairStatistics::writeAmplification))
        .description("The bytes written to the device for each byte spilled")
        .tags(tags)
        .register(registry);
    FunctionCounter.builder(
            "spillway.flash.written", manager, read(pair, PairStatistics::bytesWritten))
        .description("The bytes written to the device")
        .baseUnit(BaseUnits.BYTES)
        .tags(tags)
        .register(registry);
    for (LossCause cause : LossCause.values()) {
      FunctionCounter.builder(
              "spillway.flash.losses",
              manager,
              read(pair, it -> it.losses().getOrDefault(cause, 0L)))
          .description("The entries that the engine pair lost")
          .tags(tags.and("cause", cause.name().toLowerCase(Locale.ROOT)))
          .register(registry);
    }
  }

  private static ToDoubleFunction<SpillwayCacheManager> read(
      String pair, ToDoubleFunction<PairStatistics> figure) {
    return manager -> figure.applyAsDouble(requireNonNull(manager.pairStatistics().get(pair)));
  }
}
