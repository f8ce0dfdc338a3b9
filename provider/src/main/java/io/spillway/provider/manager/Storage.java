package io.spillway.provider.manager;

import static java.util.Objects.requireNonNull;

import io.spillway.PairStatistics;
import io.spillway.device.Device;
import io.spillway.device.FileDevice;
import io.spillway.navy.Driver;
import io.spillway.provider.management.Snapshots;
import io.spillway.provider.settings.FlashSettings;
import io.spillway.provider.settings.Settings;
import io.spillway.tiers.Store;
import io.spillway.tiers.StoreConfig;
import io.spillway.tiers.StoreListener;
import io.spillway.tiers.Tiers;
import java.io.IOException;
import java.time.InstantSource;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import javax.cache.CacheException;
import org.jspecify.annotations.Nullable;

/** Wires a manager's device, driver and tiers together. */
final class Storage implements AutoCloseable {
  final @Nullable Driver driver;
  private final Tiers tiers;
  private final Set<String> pairs = new LinkedHashSet<>();
  private volatile @Nullable Map<String, PairStatistics> statisticsAtClose;

  /** Where the device comes from: a file, but for tests. */
  interface DeviceSource {
    Device open(FlashSettings flash) throws IOException;
  }

  static Storage open(Settings settings) {
    return new Storage(
        settings,
        flash -> FileDevice.temporary(flash.directory(), flash.sizeBytes(), flash.directIo()),
        InstantSource.system());
  }

  Storage(Settings settings, DeviceSource devices, InstantSource clock) {
    FlashSettings flash = settings.flash();
    if (flash == null) {
      driver = null;
    } else {
      flash.navy().pairs().forEach(pair -> pairs.add(pair.name()));
      try {
        driver = new Driver(devices.open(flash), flash.navy().withClock(clock));
      } catch (IOException e) {
        throw new CacheException(
            "Cannot keep a flash file in " + flash.directory() + " (spillway.directory): " + e, e);
      } catch (IllegalArgumentException e) {
        throw new CacheException("The flash settings cannot work: " + e.getMessage(), e);
      }
    }
    tiers = new Tiers(driver, clock);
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

  boolean isFailing() {
    return driver != null && driver.isFailing();
  }

  @Override
  public void close() {
    statisticsAtClose = statistics();
    tiers.close();
  }
}
