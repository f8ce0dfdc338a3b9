package io.spillway.persistence;

import io.spillway.SpillwayCache;
import io.spillway.SpillwayCacheManager;
import io.spillway.SpillwayCachingProvider;
import io.spillway.provider.manager.TestManager;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableConfiguration;

/**
 * A persistent directory, and the settings of the managers that open it. Each is written {@code
 * key=value}, without the {@code spillway.} prefix, and a later one replaces an earlier one.
 */
record Home(Path directory, List<String> settings) {
  static final String BOTH_ENGINES = "pairs.default.small-percent=50";

  static Home in(Path directory) {
    return new Home(directory, List.of("directory=" + directory))
        .with("flash.size=16MB", "defaults.persistent=true", "defaults.heap.entries=50");
  }

  Home with(String... more) {
    return new Home(directory, Stream.concat(settings.stream(), Stream.of(more)).toList());
  }

  SpillwayCacheManager open() {
    return open(Home.class.getClassLoader());
  }

  SpillwayCacheManager open(ClassLoader loader) {
    var properties = TestManager.properties(settings.toArray(String[]::new));
    return (SpillwayCacheManager)
        new SpillwayCachingProvider().getCacheManager(URI.create("home"), loader, properties);
  }

  /** Opens a manager, lends out its cache named {@code test}, and closes it. */
  void run(Consumer<SpillwayCache<Object, Object>> work) {
    try (CacheManager manager = open()) {
      work.accept(cache(manager, "test"));
    }
  }

  static SpillwayCache<Object, Object> cache(CacheManager manager, String name) {
    return (SpillwayCache<Object, Object>) manager.createCache(name, new MutableConfiguration<>());
  }

  Path file(String name) {
    return directory.resolve(name);
  }

  List<Path> files() throws IOException {
    try (Stream<Path> files = Files.list(directory)) {
      return files.sorted().toList();
    }
  }

  /** Each file's name and a hash of its bytes. */
  Map<String, Integer> fingerprint() throws IOException {
    Map<String, Integer> hashes = new TreeMap<>();
    for (Path file : files()) {
      hashes.put(file.getFileName().toString(), Arrays.hashCode(Files.readAllBytes(file)));
    }
    return hashes;
  }
}
