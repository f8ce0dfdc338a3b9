package io.spillway.provider.manager;

import static java.util.Objects.requireNonNull;

import io.spillway.PairStatistics;
import io.spillway.device.Device;
import io.spillway.navy.Driver;
import io.spillway.navy.NavyConfig;
import io.spillway.navy.persistence.Catalogue;
import io.spillway.provider.management.Snapshots;
import io.spillway.provider.settings.FlashSettings;
import io.spillway.provider.settings.Settings;
import io.spillway.tiers.Store;
import io.spillway.tiers.StoreConfig;
import io.spillway.tiers.StoreListener;
import io.spillway.tiers.Tiers;
import java.io.IOException;
import java.net.URI;
import java.time.InstantSource;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import javax.cache.CacheException;
import org.jspecify.annotations.Nullable;

/** Wires a manager's device, driver and tiers together. */
final class Storage implements AutoCloseable {
  final @Nullable Driver driver;
  final Durables durables;
  private final Tiers tiers;
  private final @Nullable ExitHook exitHook;
  private final Set<String> pairs = new LinkedHashSet<>();
  private volatile @Nullable Map<String, PairStatistics> statisticsAtClose;

  /** Opens a device or a driver: on a file, but for tests. */
  interface Source<T> {
    T open(FlashSettings flash) throws IOException;
  }

  static Storage open(Settings settings, URI manager, ClassLoader loader) {
    InstantSource clock = InstantSource.system();
    return settings.isPersistent()
        ? new Storage(settings, flash -> Devices.recover(flash, loader, manager), clock)
        : over(settings, flash -> Devices.scratch(flash, loader), clock);
  }

  /** Storage that keeps nothing across runs. */
  static Storage over(Settings settings, Source<Device> devices, InstantSource clock) {
    return new Storage(
        settings, flash -> new Driver(devices.open(flash), flash.navy().withClock(clock)), clock);
  }

  private Storage(Settings settings, Source<Driver> drivers, InstantSource clock) {
    FlashSettings flash = settings.flash();
    NavyConfig navy = settings.navy();
    try {
      if (flash == null) {
        driver = navy == null ? null : Driver.withoutFlash(navy.withClock(clock));
      } else {
        flash.navy().pairs().forEach(pair -> pairs.add(pair.name()));
        driver = open(drivers, flash);
      }
    } catch (IllegalArgumentException e) {
      throw new CacheException("The settings cannot work: " + e.getMessage(), e);
    }
    tiers = new Tiers(driver, clock);
    Catalogue catalogue = driver == null ? null : driver.catalogue();
    durables = new Durables(catalogue, settings.directory().orElse(null));
    exitHook = catalogue == null ? null : new ExitHook(tiers::save);
  }

  private static Driver open(Source<Driver> drivers, FlashSettings flash) {
    try {
      return drivers.open(flash);
    } catch (IOException e) {
      String where =
          flash.volume().paths().isEmpty() ? " (spillway.directory=" + flash.directory() + ")" : "";
      throw new CacheException(e.getMessage() + where, e);
    }
  }

  Set<String> pairs() {
    return Collections.unmodifiableSet(pairs);
  }

  Store createStore(StoreConfig config, StoreListener listener) {
    return tiers.createStore(config, listener);
  }

  @Nullable PairStatistics statistics(String pair) {
    return driver != null && pairs.contains(pair) ? Snapshots.ofPair(driver.stats(pair)) : null;
  }

  Map<String, PairStatistics> statistics() {
    Map<String, PairStatistics> last = statisticsAtClose;
    if (last != null) {
      return last;
    }
    Map<String, PairStatistics> all = new LinkedHashMap<>();
    pairs.forEach(pair -> all.put(pair, requireNonNull(statistics(pair))));
    return Collections.unmodifiableMap(all);
  }

  Optional<PairStatistics> offHeapStatistics() {
    return driver != null && driver.hasOffHeap()
        ? Optional.of(Snapshots.ofPair(driver.stats(NavyConfig.OFF_HEAP)))
        : Optional.empty();
  }

  boolean isFailing() {
    return driver != null && driver.isFailing();
  }

  @Override
  public void close() {
    statisticsAtClose = statistics();
    tiers.close();
    if (exitHook != null) {
      exitHook.cancel();
    }
  }
}
