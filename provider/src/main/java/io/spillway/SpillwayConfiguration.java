package io.spillway;

import static java.util.Objects.requireNonNull;

import io.spillway.spi.AdmissionPolicy;
import io.spillway.spi.Serializer;
import io.spillway.spi.Weigher;
import java.util.Optional;
import java.util.OptionalLong;
import javax.cache.configuration.CacheEntryListenerConfiguration;
import javax.cache.configuration.CompleteConfiguration;
import javax.cache.configuration.Factory;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.expiry.EternalExpiryPolicy;
import javax.cache.expiry.ExpiryPolicy;
import javax.cache.integration.CacheLoader;
import javax.cache.integration.CacheWriter;
import org.jspecify.annotations.Nullable;

/**
 * A JCache configuration with Spillway's own options. Whatever is set here wins over the settings,
 * even when it is set to JCache's default; the settings fill in the rest.
 *
 * <p>{@code cache.getConfiguration(SpillwayConfiguration.class)} returns a copy that shows the
 * result. {@code equals} is {@link MutableConfiguration}'s, and compares JCache's options only.
 *
 * <p>Setters return this configuration, and those of Spillway's own options refuse null. Options
 * that contradict each other or the manager make {@code createCache}, which takes a copy, throw
 * {@link IllegalArgumentException}. What a factory creates is closed with the cache, if it is
 * {@link AutoCloseable}. Not thread-safe.
 *
 * @param <K> the type of keys
 * @param <V> the type of values
 */
public final class SpillwayConfiguration<K, V> extends MutableConfiguration<K, V> {
  private static final long serialVersionUID = 1L;

  /** The name that {@link #setFlashPair} takes for a cache that does not use flash. */
  public static final String NO_FLASH = "none";

  private @Nullable Long heapEntries;
  private @Nullable Long heapBytes;
  private @Nullable Boolean offHeap;
  private @Nullable String flashPair;
  private @Nullable Boolean pinned;
  private @Nullable Boolean persistent;
  private @Nullable String version;
  private @Nullable Factory<? extends Weigher<? super K, ? super V>> weigherFactory;
  private @Nullable Factory<? extends Serializer> serializerFactory;
  private @Nullable String serializer;
  private @Nullable Factory<? extends AdmissionPolicy<? super K, ? super V>> admissionFactory;
  private @Nullable String admission;

  // Whether each of JCache's options was chosen, or merely left at its default. The
  // provider's Choice reads these by name, so that they need no public method.
  private boolean expiryChosen;
  private boolean storeByValueChosen;
  private boolean statisticsChosen;
  private boolean managementChosen;

  /** Creates a configuration that leaves everything to the settings. */
  public SpillwayConfiguration() {}

  /**
   * Copies a configuration. Of one that is not a {@code SpillwayConfiguration}, the options at
   * JCache's default are left to the settings.
   */
  public SpillwayConfiguration(CompleteConfiguration<K, V> other) {
    super(other);
    if (other instanceof SpillwayConfiguration<K, V> that) {
      heapEntries = that.heapEntries;
      heapBytes = that.heapBytes;
      offHeap = that.offHeap;
      flashPair = that.flashPair;
      pinned = that.pinned;
      persistent = that.persistent;
      version = that.version;
      weigherFactory = that.weigherFactory;
      serializerFactory = that.serializerFactory;
      serializer = that.serializer;
      admissionFactory = that.admissionFactory;
      admission = that.admission;
      expiryChosen = that.expiryChosen;
      storeByValueChosen = that.storeByValueChosen;
      statisticsChosen = that.statisticsChosen;
      managementChosen = that.managementChosen;
    } else {
      expiryChosen = !EternalExpiryPolicy.factoryOf().equals(expiryPolicyFactory);
      storeByValueChosen = !isStoreByValue;
      statisticsChosen = isStatisticsEnabled;
      managementChosen = isManagementEnabled;
    }
  }

  /**
   * Bounds the heap tier by a number of entries, in place of any bound in bytes.
   *
   * @throws IllegalArgumentException if {@code entries} is not positive
   */
  public SpillwayConfiguration<K, V> setHeapEntries(long entries) {
    heapEntries = requirePositive("heap entries", entries);
    heapBytes = null;
    return this;
  }

  /**
   * Returns the heap tier's bound, if one is set in entries. A cache's own configuration has
   * neither bound if the cache is pinned or on the default.
   */
  public OptionalLong getHeapEntries() {
    return heapEntries == null ? OptionalLong.empty() : OptionalLong.of(heapEntries);
  }

  /**
   * Bounds the heap tier by bytes, in place of any bound in entries.
   *
   * @throws IllegalArgumentException if {@code bytes} is not positive
   */
  public SpillwayConfiguration<K, V> setHeapBytes(long bytes) {
    heapBytes = requirePositive("heap bytes", bytes);
    heapEntries = null;
    return this;
  }

  /** Returns the heap tier's bound, if one is set in bytes. */
  public OptionalLong getHeapBytes() {
    return heapBytes == null ? OptionalLong.empty() : OptionalLong.of(heapBytes);
  }

  /** Replaces Spillway's estimate of an entry's size. The heap tier must be bounded in bytes. */
  public SpillwayConfiguration<K, V> setWeigherFactory(
      Factory<? extends Weigher<? super K, ? super V>> factory) {
    weigherFactory = requireNonNull(factory, "factory");
    return this;
  }

  /** Returns the weigher's factory; empty if Spillway estimates sizes. */
  public Optional<Factory<? extends Weigher<? super K, ? super V>>> getWeigherFactory() {
    return Optional.ofNullable(weigherFactory);
  }

  /** Chooses whether the cache uses its manager's off-heap tier, if that has one. */
  public SpillwayConfiguration<K, V> setOffHeapEnabled(boolean enabled) {
    offHeap = enabled;
    return this;
  }

  /** Returns whether the cache may use an off-heap tier; empty if that is left to the settings. */
  public Optional<Boolean> getOffHeapEnabled() {
    return Optional.ofNullable(offHeap);
  }

  /** Selects one of the engine pairs that the manager opened with, or {@link #NO_FLASH}. */
  public SpillwayConfiguration<K, V> setFlashPair(String name) {
    flashPair = requireNonNull(name, "name");
    return this;
  }

  /** Returns the pair's name or {@link #NO_FLASH}; empty if the choice is left to the settings. */
  public Optional<String> getFlashPair() {
    return Optional.ofNullable(flashPair);
  }

  /**
   * Keeps every entry on the heap until it is removed: no bound, no lower tier and no expiry. A
   * configuration that pins a cache and also asks for one of those is refused. One that only asks
   * for one of them overrides the setting {@code pinned}, as {@code setPinned(false)} does.
   */
  public SpillwayConfiguration<K, V> setPinned(boolean pinned) {
    this.pinned = pinned;
    return this;
  }

  /** Returns whether the cache is pinned; empty if that is left to the settings. */
  public Optional<Boolean> getPinned() {
    return Optional.ofNullable(pinned);
  }

  /**
   * Keeps the entries across restarts and crashes. The cache must spill to flash, and the manager's
   * settings must make at least one cache or pattern persistent, since that is what opens the
   * directory.
   */
  public SpillwayConfiguration<K, V> setPersistent(boolean persistent) {
    this.persistent = persistent;
    return this;
  }

  /** Returns whether the cache is persistent; empty if that is left to the settings. */
  public Optional<Boolean> getPersistent() {
    return Optional.ofNullable(persistent);
  }

  /** Names the meaning of the entries. Those that were persisted under another name are dropped. */
  public SpillwayConfiguration<K, V> setVersion(String version) {
    this.version = requireNonNull(version, "version");
    return this;
  }

  /** Returns the version; empty if that is left to the settings. */
  public Optional<String> getVersion() {
    return Optional.ofNullable(version);
  }

  /**
   * Chooses how values are serialized, in place of any factory: {@code java}, {@code fory}, or the
   * name of a {@link Serializer} class with a public constructor that takes no arguments.
   */
  public SpillwayConfiguration<K, V> setSerializer(String name) {
    serializer = requireNonNull(name, "name");
    serializerFactory = null;
    return this;
  }

  /** Returns the serializer, if it was chosen by name. */
  public Optional<String> getSerializer() {
    return Optional.ofNullable(serializer);
  }

  /** Chooses how values are serialized, in place of any serializer chosen by name. */
  public SpillwayConfiguration<K, V> setSerializerFactory(Factory<? extends Serializer> factory) {
    serializerFactory = requireNonNull(factory, "factory");
    serializer = null;
    return this;
  }

  /** Returns the serializer's factory, if it was chosen that way. */
  public Optional<Factory<? extends Serializer>> getSerializerFactory() {
    return Optional.ofNullable(serializerFactory);
  }

  /**
   * Chooses which entries are written to flash, in place of any factory: {@code all}, {@code
   * reject-first}, or the name of an {@link AdmissionPolicy} class with a public constructor that
   * takes no arguments.
   */
  public SpillwayConfiguration<K, V> setFlashAdmission(String name) {
    admission = requireNonNull(name, "name");
    admissionFactory = null;
    return this;
  }

  /** Returns the admission policy, if it was chosen by name. */
  public Optional<String> getFlashAdmission() {
    return Optional.ofNullable(admission);
  }

  /** Chooses which entries are written to flash, in place of any policy chosen by name. */
  public SpillwayConfiguration<K, V> setFlashAdmissionFactory(
      Factory<? extends AdmissionPolicy<? super K, ? super V>> factory) {
    admissionFactory = requireNonNull(factory, "factory");
    admission = null;
    return this;
  }

  /** Returns the admission policy's factory, if it was chosen that way. */
  public Optional<Factory<? extends AdmissionPolicy<? super K, ? super V>>>
      getFlashAdmissionFactory() {
    return Optional.ofNullable(admissionFactory);
  }

  @Override
  public SpillwayConfiguration<K, V> setTypes(Class<K> keyType, Class<V> valueType) {
    super.setTypes(keyType, valueType);
    return this;
  }

  @Override
  public SpillwayConfiguration<K, V> setExpiryPolicyFactory(
      @Nullable Factory<? extends ExpiryPolicy> factory) {
    super.setExpiryPolicyFactory(factory);
    expiryChosen = true;
    return this;
  }

  @Override
  public SpillwayConfiguration<K, V> setStoreByValue(boolean byValue) {
    super.setStoreByValue(byValue);
    storeByValueChosen = true;
    return this;
  }

  @Override
  public SpillwayConfiguration<K, V> setStatisticsEnabled(boolean enabled) {
    super.setStatisticsEnabled(enabled);
    statisticsChosen = true;
    return this;
  }

  @Override
  public SpillwayConfiguration<K, V> setManagementEnabled(boolean enabled) {
    super.setManagementEnabled(enabled);
    managementChosen = true;
    return this;
  }

  @Override
  public SpillwayConfiguration<K, V> setReadThrough(boolean readThrough) {
    super.setReadThrough(readThrough);
    return this;
  }

  @Override
  public SpillwayConfiguration<K, V> setWriteThrough(boolean writeThrough) {
    super.setWriteThrough(writeThrough);
    return this;
  }

  @Override
  public SpillwayConfiguration<K, V> setCacheLoaderFactory(
      @Nullable Factory<? extends CacheLoader<K, V>> factory) {
    super.setCacheLoaderFactory(factory);
    return this;
  }

  @Override
  public SpillwayConfiguration<K, V> setCacheWriterFactory(
      @Nullable Factory<? extends CacheWriter<? super K, ? super V>> factory) {
    super.setCacheWriterFactory(factory);
    return this;
  }

  @Override
  public SpillwayConfiguration<K, V> addCacheEntryListenerConfiguration(
      CacheEntryListenerConfiguration<K, V> listener) {
    super.addCacheEntryListenerConfiguration(listener);
    return this;
  }

  @Override
  public SpillwayConfiguration<K, V> removeCacheEntryListenerConfiguration(
      CacheEntryListenerConfiguration<K, V> listener) {
    super.removeCacheEntryListenerConfiguration(listener);
    return this;
  }

  private static long requirePositive(String what, long value) {
    if (value <= 0) {
      throw new IllegalArgumentException(what + " must be positive, but is " + value);
    }
    return value;
  }
}
