package io.spillway.provider.settings;

import static java.util.stream.Collectors.joining;

import io.spillway.navy.NavyConfig;
import io.spillway.navy.PairConfig;
import java.net.URI;
import java.net.URL;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Stream;
import javax.cache.CacheException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A manager's settings, read and checked once when it opens. Immutable. */
public final class Settings {
  private static final Logger LOG = LoggerFactory.getLogger(Settings.class);

  private final Rules rules;
  private final Map<String, CacheTypes> declared;
  private final @Nullable FlashSettings flash;
  private final @Nullable NavyConfig navy;
  private final String sources;

  /** Takes the layers from weakest to strongest, and words for where they came from. */
  Settings(
      List<List<Setting>> layers,
      Map<String, CacheTypes> declared,
      String sources,
      ClassLoader loader) {
    this.declared = declared;
    this.rules = new Rules(layers);
    this.sources = sources;
    FlashPlan plan = FlashPlan.of(rules);
    this.flash = plan.flash();
    this.navy = plan.navy();
    rules.all(Keys.SERIALIZER).forEach(rule -> checkClass(rule, Type.BUILT_IN_SERIALIZERS, loader));
    rules.all(Keys.ADMISSION).forEach(rule -> checkClass(rule, Type.BUILT_IN_ADMISSIONS, loader));
    // A pattern matches its own text, so this finds the conflicts within each template.
    rules.in(Key.Scope.CACHE).stream()
        .map(rule -> rule.address().target())
        .distinct()
        .forEach(this::durability);
    rules.all(Keys.PERSISTENT).stream().filter(Rule::value).forEach(this::checkCanPersist);
    create().forEach(this::cache);
  }

  /**
   * Reads the settings file, then the given properties, then the system properties.
   *
   * @param uri the manager's URI, or null for the provider's default
   * @param loader finds the settings file and any classes that are named
   * @param given the properties passed to {@code getCacheManager}
   * @return the settings
   * @throws CacheException naming the setting at fault, where it came from and what is allowed
   */
  public static Settings load(@Nullable URI uri, ClassLoader loader, Properties given) {
    Optional<URL> file = SettingsFile.locate(uri, loader);
    FileContents contents =
        file.map(url -> SettingsFile.read(url, loader)).orElse(FileContents.of(List.of()));
    contents.warnings().forEach(LOG::warn);
    return new Settings(
        List.of(
            contents.settings(),
            PropertiesLayer.of(given, "the properties given to getCacheManager"),
            PropertiesLayer.of(System.getProperties(), "a system property")),
        contents.caches(),
        file.map(url -> "settings file " + url).orElse("no settings file"),
        loader);
  }

  /** {@return the device and its pairs, or null if flash is off} */
  public @Nullable FlashSettings flash() {
    return flash;
  }

  /** {@return the tiers below the heap, or null if there are none} */
  public @Nullable NavyConfig navy() {
    return navy;
  }

  /** {@return the caches to create when the manager opens} */
  public List<String> create() {
    return Stream.concat(declared.keySet().stream(), rules.valueOrDefault(Keys.CREATE).stream())
        .distinct()
        .toList();
  }

  /**
   * Looks up the types that the settings file declares.
   *
   * @param name the cache's name
   * @return {@link CacheTypes#ANY} if it declares none
   */
  public CacheTypes types(String name) {
    return declared.getOrDefault(name, CacheTypes.ANY);
  }

  /**
   * Applies the templates that match a cache.
   *
   * @param name the cache's name
   * @return for each key, what the most specific template says
   * @throws CacheException if two patterns match this name equally well and disagree
   */
  public CacheSettings cache(String name) {
    return new CacheRules(rules, name).toSettings(flash != null);
  }

  /** {@return what {@link #cache} would, if no setting pinned the cache of this name} */
  public CacheSettings unpinned(String name) {
    return new CacheRules(rules, name, /* mayPin= */ false).toSettings(flash != null);
  }

  /** {@return whether the cache of this name is kept across runs, and under which version} */
  public Durability durability(String name) {
    return new CacheRules(rules, name).toDurability();
  }

  /** {@return whether any cache may be persistent} */
  public boolean isPersistent() {
    return rules.all(Keys.PERSISTENT).stream().anyMatch(Rule::value);
  }

  /** {@return the directory, if one is named} */
  public Optional<Path> directory() {
    return rules.value(Keys.DIRECTORY).map(Path::toAbsolutePath);
  }

  /** {@return one line that says what the manager will use, and where} */
  public String describe() {
    CacheSettings defaults = cache("");
    Long entries = defaults.heapEntries();
    Long bytes = defaults.heapBytes();
    String bound =
        bytes != null
            ? Sizes.format(bytes)
            : (entries != null ? entries : Keys.HEAP_ENTRIES.defaultValue()) + " entries";
    return "heap of %s for each cache by default; %s%s; %s"
        .formatted(
            defaults.pinned() ? "any size" : bound,
            navy == null || navy.offHeapBytes() == 0
                ? ""
                : Sizes.format(navy.offHeapBytes()) + " off the heap; ",
            flash == null ? "no flash" : describe(flash) + (isPersistent() ? ", persistent" : ""),
            sources);
  }

  private static String describe(FlashSettings flash) {
    return "up to %s of %sflash in %s%s, with pairs %s"
        .formatted(
            Sizes.format(flash.sizeBytes()),
            flash.volume().isEncrypted() ? "encrypted " : "",
            flash.volume().paths().isEmpty() ? flash.directory() : flash.volume().paths(),
            flash.io().directIo() ? " by direct I/O" : "",
            flash.navy().pairs().stream().map(Settings::describe).collect(joining(", ")));
  }

  private static String describe(PairConfig pair) {
    String small = pair.smallPercent() > 0 ? " (" + pair.smallPercent() + "% BigHash)" : "";
    return pair.name() + "=" + Sizes.format(pair.sizeBytes()) + small;
  }

  private void checkCanPersist(Rule<Boolean> rule) {
    if (flash == null) {
      throw rule.source().refused("entries persist on flash, but spillway.flash.size is 0");
    }
    if (directory().isEmpty()) {
      throw rule.source().refused("set spillway.directory, to say where the entries are kept");
    }
  }

  private static void checkClass(Rule<String> rule, List<String> builtIn, ClassLoader loader) {
    if (!builtIn.contains(rule.value())) {
      try {
        Class.forName(rule.value(), false, loader);
      } catch (ClassNotFoundException | LinkageError e) {
        throw rule.source()
            .refused(
                "cannot load this class ("
                    + e
                    + "). Expected "
                    + rule.address().key().type().allowed());
      }
    }
  }
}
