package io.spillway.provider.settings;

import static java.util.Map.entry;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Sorts the elements of an ehcache.xml into those that are read, passed over and refused. */
final class EhcacheSchema {
  private static final String CORE = "http://www.ehcache.org/v3";
  private static final String JSR107 = CORE + "/jsr107";
  private static final String MANAGEMENT = CORE + "/management";
  private static final String CLUSTERED = CORE + "/clustered";
  private static final String TRANSACTIONS = CORE + "/tx";

  private static final String CACHE_PARTS =
      "key-type value-type expiry heap resources jsr107:mbeans";

  /** What is read: each element's children, and its attributes behind an {@code @}. */
  private static final Map<String, String> READ =
      Map.ofEntries(
          entry("config", "service default-copiers persistence cache cache-template"),
          entry("service", "jsr107:defaults"),
          entry(
              "jsr107:defaults",
              "jsr107:cache @default-template @enable-statistics @enable-management"
                  + " @jsr-107-compliant-atomics"), // matters only beside a loader
          entry("jsr107:cache", "@name @template"),
          entry("jsr107:mbeans", "@enable-statistics @enable-management"),
          entry("default-copiers", "copier"),
          entry("copier", "@type"),
          entry("persistence", "@directory"),
          entry("cache", CACHE_PARTS + " @alias @uses-template"),
          entry("cache-template", CACHE_PARTS + " @name"),
          entry("key-type", "@copier @serializer"),
          entry("value-type", "@copier @serializer"),
          entry("expiry", "ttl tti none"),
          entry("ttl", "@unit"),
          entry("tti", "@unit"),
          entry("resources", "heap offheap disk"),
          entry("heap", "@unit"),
          entry("offheap", "@unit"),
          entry("disk", "@unit @persistent"));

  /** Tuning, without which a cache gives the same answers. */
  private static final Set<String> PASSED_OVER =
      Set.of(
          "default-serializers",
          "thread-pools",
          "event-dispatch",
          "write-behind",
          "heap-store",
          "disk-store",
          "heap-store-settings",
          "disk-store-settings",
          "eviction-advisor",
          "resilience");

  private static final Map<String, String> REFUSED =
      Map.of(
          "loader-writer",
          "Ehcache's loaders and writers cannot be called. Create this cache in code, with a"
              + " JCache CacheLoader and CacheWriter",
          "listener",
          "Ehcache's listeners cannot be called. Remove it, and if it does more than log,"
              + " register a JCache listener with Cache.registerCacheEntryListener",
          "class",
          "Ehcache's expiry classes cannot be called. Use <ttl> or <tti>, or create this cache"
              + " in code, with a JCache ExpiryPolicy");

  private EhcacheSchema() {}

  static void checkRoot(XmlElement root) {
    if (root.name.equals("ehcache")) {
      throw root.refused(
          "this file is for Ehcache 2, and only Ehcache 3's format is read. Write a"
              + " spillway.properties: maxEntriesLocalHeap becomes spillway.caches.NAME.heap.entries,"
              + " timeToLiveSeconds becomes spillway.caches.NAME.ttl, <defaultCache> becomes"
              + " spillway.defaults, and spillway.create lists the caches");
    } else if (!nameOf(root).equals("config")) {
      throw root.refused(
          "a settings file is a properties file, or an ehcache.xml whose root is <config xmlns=\""
              + CORE
              + "\">");
    }
  }

  /** Checks an element that is read, and all below it but templates, which may be unused. */
  static void check(XmlElement element, Consumer<String> warnings) {
    List<String> known = List.of(READ.getOrDefault(nameOf(element), "").split(" ", -1));
    for (String attribute : element.attributes.keySet()) {
      if (!known.contains("@" + attribute)) {
        throw element.refused("it has no attribute '" + attribute + "'" + expected(known, true));
      }
    }
    element
        .attribute("serializer")
        .ifPresent(name -> warnings.accept(element + ": the serializer " + name + " is ignored"));
    for (XmlElement child : element.children) {
      String name = nameOf(child);
      if (!known.contains(name)) {
        checkUnread(child, known, warnings);
      } else if (!name.equals("cache-template")) {
        check(child, warnings);
      }
    }
  }

  private static void checkUnread(
      XmlElement element, List<String> known, Consumer<String> warnings) {
    String name = nameOf(element);
    if (name.equals("listeners")) {
      element.children.forEach(child -> checkUnread(child, List.of(), warnings));
    } else if (PASSED_OVER.contains(name) || element.namespace.equals(MANAGEMENT)) {
      warnings.accept(element + ": this has no equivalent, and is ignored");
    } else if (REFUSED.containsKey(name)) {
      throw element.refused(REFUSED.get(name));
    } else if (element.namespace.equals(CLUSTERED)) {
      throw element.refused(
          "clustering is not supported, and a local cache would not see other nodes' writes");
    } else if (element.namespace.equals(TRANSACTIONS)) {
      throw element.refused("XA transactions are not supported, so a rollback would not be seen");
    } else {
      throw element.refused("'" + name + "' is not known here" + expected(known, false));
    }
  }

  private static String expected(List<String> known, boolean attributes) {
    Stream<String> ofKind =
        known.stream().filter(name -> !name.isEmpty() && name.startsWith("@") == attributes);
    List<String> names = ofKind.map(name -> name.replace("@", "")).toList();
    return names.isEmpty() ? "" : ". Expected one of " + names;
  }

  /** The name in the tables above, whatever prefix the file uses. */
  private static String nameOf(XmlElement element) {
    return switch (element.namespace) {
      case CORE -> element.name;
      case JSR107 -> "jsr107:" + element.name;
      default -> "{" + element.namespace + "}" + element.name;
    };
  }
}
