package io.spillway.provider.manager;

import static java.util.Objects.requireNonNull;

import io.spillway.PairStatistics;
import io.spillway.device.Device;
import io.spillway.device.FileDevice;
import io.spillway.navy.Driver;
import io.spillway.navy.persistence.Catalogue;
import io.spillway.navy.persistence.PersistentDirectory;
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
import java.util.Set;
import javax.cache.CacheException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Wires a manager's device, driver and tiers together. */
final class Storage implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Storage.class);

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

  static Storage open(Settings settings, URI manager) {
    InstantSource clock = InstantSource.system();
    return settings.isPersistent()
        ? new Storage(settings, flash -> recover(flash, manager), clock)
        : over(settings, Storage::temporaryFile, clock);
  }

  /** Storage that keeps nothing across runs. */
  static Storage over(Settings settings, Source<Device> devices, InstantSource clock) {
    return new Storage(
        settings, flash -> new Driver(devices.open(flash), flash.navy().withClock(clock)), clock);
  }

  private Storage(Settings settings, Source<Driver> drivers, InstantSource clock) {
    FlashSettings flash = settings.flash();
    if (flash == null) {
      driver = null;
    } else {
      flash.navy().pairs().forEach(pair -> pairs.add(pair.name()));
      try {
        driver = drivers.open(flash);
      } catch (IOException e) {
        throw new CacheException(
            e.getMessage() + " (spillway.directory=" + flash.directory() + ")", e);
      } catch (IllegalArgumentException e) {
        throw new CacheException("The flash settings cannot work: " + e.getMessage(), e);
      }
    }
    tiers = new Tiers(driver, clock);
    Catalogue catalogue = driver == null ? null : driver.catalogue();
    durables = new Durables(catalogue, settings.directory().orElse(null));
    exitHook = catalogue == null ? null : new ExitHook(tiers::save);
  }

  private static Driver recover(FlashSettings flash, URI manager) throws IOException {
    var directory = PersistentDirectory.open(flash.directory(), manager.toString());
    Device device = null;
    try {
      long fileBytes = PersistentDirectory.DATA_HEADER_BYTES + flash.sizeBytes();
      device = FileDevice.open(directory.dataFile(flash.sizeBytes()), fileBytes, flash.directIo());
      return Driver.recover(device, directory, flash.navy());
    } catch (IOException | RuntimeException | Error e) {
      try (directory) {
        if (device != null) {
          device.close();
        }
      }
      if (!(e instanceof IOException && lacksRoom(flash))) {
        throw e;
      }
      LOG.warn(
          "No cache persists in this run, since the volume of {} has no room for a journal: {}",
          flash.directory(),
          e.getMessage());
      return new Driver(temporaryFile(flash), flash.navy());
    }
  }

  private static boolean lacksRoom(FlashSettings flash) {
    return flash.directory().toFile().getUsableSpace() < flash.sizeBytes();
  }

  private static Device temporaryFile(FlashSettings flash) throws IOException {
    return FileDevice.temporary(flash.directory(), flash.sizeBytes(), flash.directIo());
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
    if (exitHook != null) {
      exitHook.cancel();
    }
  }
}
