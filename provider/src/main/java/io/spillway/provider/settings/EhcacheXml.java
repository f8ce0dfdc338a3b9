package io.spillway.provider.settings;

import io.spillway.navy.PairConfig;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns an Ehcache 3 file into settings.
 *
 * <p>The default template becomes {@code spillway.defaults}. In Ehcache it does not reach a cache
 * that the file names, so such a cache spells out whatever it would otherwise inherit.
 */
final class EhcacheXml {
  private static final String DEFAULTS = "";
  private static final String IDENTITY_COPIER = "org.ehcache.impl.copy.IdentityCopier";
  private static final String SERIALIZING_COPIER = "org.ehcache.impl.copy.SerializingCopier";

  private final XmlElement root;
  private final ClassLoader loader;
  private final Optional<XmlElement> jsr107;
  private final Map<String, XmlElement> templates;

  private final List<Setting> settings = new ArrayList<>();
  private final Set<String> warnings = new LinkedHashSet<>(); // a template warns once, not per use
  private long offHeapBytes;
  private long diskBytes;
  private boolean defaultsSpill;
  private boolean defaultsPersist;

  static FileContents read(byte[] bytes, String file, ClassLoader loader) {
    XmlElement root = XmlElement.parse(bytes, file);
    EhcacheSchema.checkRoot(root);
    return new EhcacheXml(root, loader).translate();
  }

  private EhcacheXml(XmlElement root, ClassLoader loader) {
    EhcacheSchema.check(root, warnings::add);
    this.root = root;
    this.loader = loader;
    this.jsr107 =
        root.children("service").stream().flatMap(s -> s.child("defaults").stream()).findFirst();
    this.templates = byName(root.children("cache-template"), "name");
  }

  private FileContents translate() {
    root.child("persistence").ifPresent(e -> set(Keys.DIRECTORY, "", e.required("directory"), e));
    Optional<XmlElement> fallback = jsr107.flatMap(e -> template(e, "default-template"));
    map(DEFAULTS, new EhcacheCache(fallback.stream().toList()), false, fallback.orElse(root));

    Map<String, CacheTypes> declared = new LinkedHashMap<>();
    byName(root.children("cache"), "alias")
        .forEach(
            (name, element) -> {
              Stream<XmlElement> template = template(element, "uses-template").stream();
              var cache = new EhcacheCache(Stream.concat(Stream.of(element), template).toList());
              map(name, cache, true, element);
              declared.put(
                  name,
                  new CacheTypes(cache.type("key-type", loader), cache.type("value-type", loader)));
            });
    byName(jsr107.map(e -> e.children).orElse(List.of()), "name")
        .forEach(
            (name, element) -> {
              XmlElement template = templateNamed(element.required("template"), element);
              if (!declared.containsKey(name)) {
                map(name, new EhcacheCache(List.of(template)), false, element);
              }
            });
    if (offHeapBytes > 0) {
      set(Keys.OFF_HEAP_SIZE, "", Math.min(offHeapBytes, Sizes.MAX_BYTES), root);
    }
    if (diskBytes > 0) {
      set(Keys.FLASH_SIZE, "", Math.min(diskBytes, Sizes.MAX_BYTES), root);
    }
    return new FileContents(settings, declared, List.copyOf(warnings));
  }

  private static Map<String, XmlElement> byName(List<XmlElement> elements, String attribute) {
    Map<String, XmlElement> named = new LinkedHashMap<>();
    for (XmlElement element : elements) {
      String name = element.required(attribute);
      XmlElement earlier = named.put(name, element);
      if (earlier != null) {
        throw element.refused("'" + name + "' is already the " + attribute + " of " + earlier);
      }
    }
    return named;
  }

  private Optional<XmlElement> template(XmlElement user, String attribute) {
    return user.attribute(attribute).map(name -> templateNamed(name, user));
  }

  private XmlElement templateNamed(String name, XmlElement user) {
    XmlElement template = templates.get(name);
    if (template == null) {
      throw user.refused(
          "there is no template '" + name + "'. The templates are " + templates.keySet());
    }
    EhcacheSchema.check(template, warnings::add);
    return template;
  }

  private void map(String name, EhcacheCache cache, boolean declared, XmlElement where) {
    if (name.contains("*")) {
      throw where.refused("the name '" + name + "' would be read as a pattern. Rename the cache");
    }
    mapSwitch(Keys.STATISTICS, name, cache);
    mapSwitch(Keys.MANAGEMENT, name, cache);
    copies(cache, declared).ifPresent(copies -> set(Keys.STORE_BY_VALUE, name, copies, where));
    if (HibernateRegions.isTimestamps(name)) {
      cache.lifetime().ifPresent(e -> warn(e, "'" + name + "' is pinned, and never expires"));
      return;
    }
    mapExpiry(name, cache, where);
    cache.resource("heap").ifPresent(heap -> mapHeap(name, heap));
    mapOffHeap(name, cache.resource("offheap").orElse(null), where);
    mapDisk(name, cache.resource("disk").orElse(null), where);
  }

  private void mapSwitch(Key<Boolean> key, String name, EhcacheCache cache) {
    String attribute = "enable-" + key.name();
    Stream.concat(cache.part("mbeans").stream(), jsr107.filter(e -> name.equals(DEFAULTS)).stream())
        .filter(element -> element.flag(attribute).isPresent())
        .findFirst()
        .ifPresent(element -> set(key, name, element.flag(attribute).orElseThrow(), element));
  }

  private void mapExpiry(String name, EhcacheCache cache, XmlElement where) {
    XmlElement lifetime = cache.lifetime().orElse(null);
    for (Key<?> key : List.of(Keys.TTL, Keys.TTI)) {
      if (lifetime != null && lifetime.name.equals(key.name())) {
        long millis = EhcacheValues.millis(lifetime);
        if (millis == 0) {
          warn(lifetime, "entries will live for a millisecond, the shortest time there is");
        }
        set(
            key,
            name,
            millis > Durations.MAX_MILLIS ? "none" : Math.max(millis, 1) + "ms",
            lifetime);
      } else {
        set(key, name, "none", where);
      }
    }
  }

  private void mapHeap(String name, XmlElement heap) {
    if (EhcacheValues.isInEntries(heap)) {
      set(Keys.HEAP_ENTRIES, name, EhcacheValues.entries(heap), heap);
    } else {
      set(Keys.HEAP_SIZE, name, Math.max(EhcacheValues.bytes(heap), Sizes.KB), heap);
    }
  }

  /** As with a disk, only a cache that names this tier uses it. */
  private void mapOffHeap(String name, @Nullable XmlElement offHeap, XmlElement where) {
    if (offHeap != null) {
      offHeapBytes += Math.max(EhcacheValues.bytes(offHeap), PairConfig.MIN_BYTES);
      set(Keys.OFF_HEAP, name, true, offHeap);
    } else if (hasOffHeap(root)) {
      set(Keys.OFF_HEAP, name, false, where);
    }
  }

  private static boolean hasOffHeap(XmlElement element) {
    return element.name.equals("offheap")
        || element.children.stream().anyMatch(EhcacheXml::hasOffHeap);
  }

  /** Only a cache with a disk spills: the others may hold what must not, or cannot, be written. */
  private void mapDisk(String name, @Nullable XmlElement disk, XmlElement where) {
    if (disk == null) {
      if (name.equals(DEFAULTS) || defaultsSpill) {
        set(Keys.FLASH_PAIR, name, Keys.NO_PAIR, where);
      }
      return;
    }
    long bytes = Math.max(EhcacheValues.bytes(disk), PairConfig.MIN_BYTES);
    diskBytes += bytes;
    if (name.equals(DEFAULTS)) {
      defaultsSpill = true;
    } else if (name.equals(Keys.DEFAULT_PAIR) || name.equalsIgnoreCase(Keys.NO_PAIR)) {
      set(Keys.FLASH_PAIR, name, Keys.DEFAULT_PAIR, disk); // a pair cannot be named after it
    } else {
      set(Keys.OWN_FLASH_SIZE, name, bytes, disk);
    }
    boolean persistent = disk.flag("persistent").orElse(false);
    if (persistent || defaultsPersist) {
      set(Keys.PERSISTENT, name, persistent, disk);
    }
    defaultsPersist |= persistent && name.equals(DEFAULTS);
  }

  /**
   * A declared cache copies if a copier says so, or if it has no heap tier to hold references. For
   * any other, the configuration that creates it decides unless a copier does.
   */
  private Optional<Boolean> copies(EhcacheCache cache, boolean declared) {
    Optional<Boolean> keys = copies(cache, "key-type");
    Optional<Boolean> values = copies(cache, "value-type");
    boolean onlyBytes =
        cache.resource("heap").isEmpty()
            && cache.resource("offheap").or(() -> cache.resource("disk")).isPresent();
    if (onlyBytes || keys.orElse(false)) {
      return Optional.of(true);
    }
    return declared ? Optional.of(values.orElse(false)) : values;
  }

  private Optional<Boolean> copies(EhcacheCache cache, String part) {
    Optional<XmlElement> own = cache.withCopier(part);
    if (own.isPresent()) {
      return own.map(element -> isCopying(element.required("copier").strip(), element));
    }
    Class<?> type = cache.type(part, loader);
    return root.child("default-copiers").stream()
        .flatMap(copiers -> copiers.children.stream())
        .filter(e -> EhcacheValues.type(e.required("type"), e, loader).isAssignableFrom(type))
        .min(Comparator.comparing(e -> !e.required("type").equals(type.getName())))
        .map(element -> isCopying(element.text(), element));
  }

  private boolean isCopying(String copier, XmlElement where) {
    if (!copier.equals(IDENTITY_COPIER) && !copier.equals(SERIALIZING_COPIER)) {
      warn(where, "the copier " + copier + " is not called; copies are made by serialization");
    }
    return !copier.equals(IDENTITY_COPIER);
  }

  private void set(Key<?> key, String name, Object value, XmlElement source) {
    settings.add(
        new Setting(new Address(key, name).toString(), value.toString(), source.toString()));
  }

  private void warn(XmlElement element, String message) {
    warnings.add(element + ": " + message);
  }
}
