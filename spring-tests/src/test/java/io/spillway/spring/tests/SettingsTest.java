package io.spillway.spring.tests;

import static io.spillway.spring.tests.Contexts.STARTER;
import static io.spillway.spring.tests.Contexts.configuration;
import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.spillway.spring.SpillwayAutoConfiguration;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.cache.CacheManager;
import org.junit.jupiter.api.Test;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.test.util.ReflectionTestUtils;

class SettingsTest {
  /** Takes the sources from strongest to weakest. */
  private static ApplicationContextRunner with(PropertySource<?>... sources) {
    return STARTER.withInitializer(
        context ->
            List.of(sources).forEach(context.getEnvironment().getPropertySources()::addLast));
  }

  private static PropertySource<?> variables(Map<String, Object> values) {
    return new SystemEnvironmentPropertySource("variables", values);
  }

  @Test
  void manualsExample_applies() {
    with(Manual.yaml("application.yml", Manual.snippet("Settings", "yaml")))
        .run(
            context -> {
              assertThat(configuration(context, "com.shop.Order").getHeapBytes())
                  .hasValue(64 << 20);
              assertThat(configuration(context, "userById").getHeapEntries()).hasValue(50_000);
              assertThat(configuration(context, "userbyid").getHeapEntries()).isEmpty();
            });
  }

  @Test
  void everySpelling_reachesTheProvider_andTheStrongestSourceWins() {
    var variables =
        variables(
            Map.of(
                "SPILLWAY_FLASH_SIZE", "64MB",
                "SPILLWAY_FLASH_ONOVERLOAD", "drop",
                "SPILLWAY_DEFAULTS_STORE_BY_VALUE", "false",
                "SPILLWAY_CACHES_USERBYID_TTL", "5m",
                "SPILLWAY_CACHES_COM_SHOP_ORDER_TTL", "6m",
                "SPILLWAY_CACHES_PRICES_HEAP_ENTRIES", "7",
                "SPILLWAY_PAIRS_DEFAULT_REGION_SIZE", "1MB",
                "SPILLWAY_SERVICE_PORT", "80"));
    var profile = Manual.yaml("profile", "spillway.create: [com.shop.Order, b]");
    var base =
        Manual.yaml(
            "base",
            """
            lifetime: 2h
            spillway:
              create: [x, y, z]
              flash: {size: 1GB, readerThreads: 2, writer_threads: 1}
              caches:
                userById: {ttl: 1m}
                "[a.*.B]": {ttl: "${lifetime}"}
                "*-region": {storeByValue: yes}
            """);
    with(variables, profile, base)
        .run(
            context ->
                assertThat(context.getBean(CacheManager.class).getProperties())
                    .containsOnly(
                        entry("spillway.flash.size", "64MB"),
                        entry("spillway.flash.on-overload", "drop"),
                        entry("spillway.flash.reader-threads", "2"),
                        entry("spillway.flash.writer-threads", "1"),
                        entry("spillway.create", "com.shop.Order,b"),
                        entry("spillway.pairs.default.region-size", "1MB"),
                        entry("spillway.defaults.store-by-value", "false"),
                        entry("spillway.defaults.statistics", "true"),
                        entry("spillway.caches.userById.ttl", "5m"),
                        entry("spillway.caches.com.shop.Order.ttl", "6m"),
                        entry("spillway.caches.prices.heap.entries", "7"),
                        entry("spillway.caches.a.*.B.ttl", "2h"),
                        entry("spillway.caches.*-region.store-by-value", "true")));
  }

  @Test
  void unknownKey_failsWithItsLineAndTheNearestKey() {
    with(Manual.yaml("application.yml", "spillway:\n  flash:\n    sise: 2GB"))
        .run(
            context ->
                assertThat(context)
                    .getFailure()
                    .hasMessageContaining("spillway.flash.sise=2GB")
                    .hasMessageContaining("nearest known key is spillway.flash.size")
                    .hasMessageContaining("[application.yml] - 3:11"));
  }

  @Test
  void variableWithAnUnclearName_isRefused() {
    with(variables(Map.of("SPILLWAY_CACHES_MY_CACHE_TTL", "1m")))
        .run(
            context ->
                assertThat(context)
                    .getFailure()
                    .hasMessageContaining("SPILLWAY_CACHES_MY_CACHE_TTL does not tell"));
  }

  @Test
  void settingsFile_namedByEitherFramework_appliesBelowTheApplicationsProperties() {
    for (String property :
        List.of(
            "spring.cache.jcache.config=classpath:config/for-spring.properties",
            "spring.jpa.properties.hibernate.javax.cache.uri=config/for-spring.properties")) {
      STARTER
          .withPropertyValues(property, "spillway.caches.b.heap.entries=5")
          .run(
              context -> {
                assertThat(configuration(context, "a").getHeapEntries()).hasValue(123);
                assertThat(configuration(context, "b").getHeapEntries()).hasValue(5);
              });
    }
  }

  @Test
  void applicationOnEhcache_keepsItsFileAndProperties() {
    for (var runner : List.of(STARTER, Contexts.PLAIN)) {
      runner
          .withPropertyValues(
              "spring.cache.jcache.provider=" + Contexts.OURS,
              "spring.cache.jcache.config=classpath:ehcache.xml")
          .run(
              context -> {
                context.getBean(Catalog.class).put("a", "cached");
                assertThat(context.getBean(Catalog.class).nothing("a")).isEqualTo("cached");
                assertThat(configuration(context, Catalog.CACHE).getHeapEntries()).hasValue(42);
              });
    }
  }

  @Test
  void missingSettingsFile_isAnError() {
    for (var runner : List.of(STARTER, Contexts.PLAIN)) {
      runner
          .withPropertyValues(
              "spring.cache.jcache.provider=" + Contexts.OURS,
              "spring.cache.jcache.config=classpath:absent.properties")
          .run(
              context ->
                  assertThat(context).getFailure().hasMessageContaining("absent.properties"));
    }
  }

  @Test
  void ideMetadata_hasExactlyTheProvidersKeys() throws Exception {
    Map<String, String> prefixes =
        Map.of("MANAGER", "", "PAIR", "pairs.default.", "CACHE", "defaults.");
    List<String> expected = new ArrayList<>(List.of("spillway.pairs", "spillway.caches"));
    List<?> keys =
        ReflectionTestUtils.invokeMethod(
            Class.forName("io.spillway.provider.settings.Keys"), "all");
    for (Object key : keys) {
      String prefix = prefixes.get(ReflectionTestUtils.getField(key, "scope").toString());
      expected.add("spillway." + prefix + ReflectionTestUtils.getField(key, "name"));
    }

    Map<String, JsonNode> described = new HashMap<>();
    URL starter =
        SpillwayAutoConfiguration.class.getProtectionDomain().getCodeSource().getLocation();
    try (var loader = new URLClassLoader(new URL[] {starter}, null);
        var json = loader.getResourceAsStream("META-INF/spring-configuration-metadata.json")) {
      for (JsonNode property : new ObjectMapper().readTree(json).get("properties")) {
        described.put(property.get("name").asText(), property);
      }
    }
    assertThat(described).containsOnlyKeys(expected);
    assertThat(described.get("spillway.flash.size").get("defaultValue").asText()).isEqualTo("1GB");
    assertThat(described.get("spillway.create").get("type").asText()).startsWith("java.util.List");
  }
}
