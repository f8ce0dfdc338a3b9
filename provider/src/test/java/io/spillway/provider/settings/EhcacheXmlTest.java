package io.spillway.provider.settings;

import static io.spillway.provider.settings.Fixtures.GB;
import static io.spillway.provider.settings.Fixtures.LOADER;
import static io.spillway.provider.settings.Fixtures.MB;
import static io.spillway.provider.settings.Fixtures.assertRefused;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.tuple;

import io.spillway.SpillwayCachingProvider;
import io.spillway.navy.PairConfig;
import java.io.IOException;
import java.math.BigDecimal;
import java.net.URI;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableConfiguration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EhcacheXmlTest {
  private static final URI SPRING = URI.create("classpath:ehcache/spring.xml");
  private static final URI HIBERNATE = URI.create("classpath:ehcache/hibernate.xml");

  @TempDir Path directory;

  @Test
  void manager_opens_withTheDeclaredCachesAndTheirTypes() {
    try (CacheManager manager = new SpillwayCachingProvider().getCacheManager(SPRING, LOADER)) {
      assertThat(manager.getCacheNames()).containsOnly("prices", "baskets, open", "menús");
      manager.getCache("prices", Long.class, BigDecimal.class).put(1L, BigDecimal.TEN);
      assertThat(manager.getCache("prices").get(1L)).isEqualTo(BigDecimal.TEN);
      assertThatExceptionOfType(ClassCastException.class)
          .isThrownBy(() -> manager.getCache("prices", String.class, BigDecimal.class));
      assertThatExceptionOfType(ClassCastException.class)
          .isThrownBy(() -> manager.getCache("prices").put(2L, "ten"));
    }
  }

  @Test
  void createCache_asBootDoesForADeclaredName_keepsItsTypes() {
    try (CacheManager manager = new SpillwayCachingProvider().getCacheManager(SPRING, LOADER)) {
      Object created = manager.createCache("prices", new MutableConfiguration<>());
      assertThat((Object) manager.getCache("prices", Long.class, BigDecimal.class))
          .isSameAs(created);
    }
  }

  @Test
  void declaredCache_withoutACopier_isByReference() {
    try (CacheManager manager = new SpillwayCachingProvider().getCacheManager(SPRING, LOADER)) {
      var value = new ArrayList<>(List.of("soup"));
      manager.getCache("menús").put(1, value);
      manager.getCache("baskets, open").put(1, value);
      assertThat(manager.getCache("menús").get(1)).isSameAs(value);
      assertThat(manager.getCache("baskets, open").get(1)).isEqualTo(value).isNotSameAs(value);
    }
  }

  @Test
  void template_fillsInWhatTheCacheLeavesOut() {
    Settings settings = load(SPRING);
    CacheSettings prices = settings.cache("prices");
    assertThat(prices.heapEntries()).isEqualTo(200);
    assertThat(prices.ttl()).isEqualTo(Duration.ofMinutes(5));
    assertThat(prices.statistics()).isTrue();
    assertThat(prices.management()).isFalse();
    CacheSettings baskets = settings.cache("baskets, open");
    assertThat(baskets.heapBytes()).isEqualTo(2 * MB);
    assertThat(baskets.ttl()).isNull();
    assertThat(baskets.tti()).isEqualTo(Duration.ofSeconds(90));
    assertThat(baskets.statistics()).isFalse();
    assertThat(baskets.management()).isTrue();
  }

  @Test
  void defaultTemplate_reachesOnlyCachesThatTheFileDoesNotName() {
    Settings settings = load(HIBERNATE);
    CacheSettings other = settings.cache("com.shop.Order");
    assertThat(other.tti()).isEqualTo(Duration.ofHours(1));
    assertThat(other.heapEntries()).isEqualTo(500);
    assertThat(other.pair()).isEqualTo("default");
    assertThat(other.storeByValue()).isNull();
    for (String name : List.of("com.shop.Country", "default-query-results-region")) {
      assertThat(settings.cache(name).tti()).isNull();
      assertThat(settings.cache(name).pair()).isNull();
    }
    assertThat(settings.cache("com.shop.Country").heapEntries()).isEqualTo(300);
    assertThat(settings.create()).doesNotContain("com.shop.Country");
    assertThat(settings.cache("default-update-timestamps-region").pinned()).isTrue();
  }

  @Test
  void disks_becomePairsInThePersistenceDirectory() {
    FlashSettings flash = load(HIBERNATE).flash();
    assertThat(flash.directory())
        .isEqualTo(Path.of(System.getProperty("java.io.tmpdir"), "shop-cache"));
    assertThat(flash.navy().pairs())
        .extracting(PairConfig::name, PairConfig::sizeBytes)
        .containsExactly(tuple("com.shop.Order$Line.notes", GB), tuple("default", 128 * MB));
  }

  @Test
  void cacheWithoutADisk_spillsOnlyIfASettingAsks() {
    assertThat(load(SPRING).cache("prices").pair()).isNull();
    assertThat(load(SPRING).cache("undeclared").pair()).isNull();
    var given = new Properties();
    given.setProperty("spillway.defaults.flash.pair", "default");
    assertThat(Settings.load(SPRING, LOADER, given).cache("prices").pair()).isEqualTo("default");
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, UTF-8, true",
    "UTF-16LE, UTF-16, true",
    "UTF-16BE, UTF-16, true",
    "UTF-16LE, UTF-16LE, false",
    "ISO-8859-1, ISO-8859-1, false"
  })
  void file_inAnyEncoding_isRead(Charset charset, String label, boolean mark) throws IOException {
    String text =
        (mark ? "\uFEFF" : "")
            + "<?xml version='1.0' encoding='%s'?>\r\n".formatted(label)
            + config("<cache alias='menús'><heap>1</heap></cache>");
    Path file = Files.writeString(directory.resolve("ehcache.xml"), text, charset);
    assertThat(load(file.toUri()).create()).containsExactly("menús");
  }

  @ParameterizedTest
  @CsvSource({
    "<ttl unit='micros'>5000</ttl>, PT0.005S",
    "<ttl unit='millis'>250</ttl>, PT0.25S",
    "<ttl unit='days'>${no.such.property:2}</ttl>, PT48H",
    "<ttl>0</ttl>, PT0.001S",
    "<ttl unit='days'>9223372036854775807</ttl>,"
  })
  void ttl_inAnyUnit_isRead(String element, Duration expected) {
    assertThat(cache("<expiry>" + element + "</expiry>").ttl()).isEqualTo(expected);
  }

  @Test
  void types_asSourceWritesThem_areLoaded() {
    String types =
        "<key-type>java.util.Map.Entry&lt;A, B&gt;</key-type><value-type>byte[]</value-type>";
    assertThat(read(config("<cache alias='a'>" + types + "</cache>")).caches())
        .containsEntry("a", new CacheTypes(Map.Entry.class, byte[].class));
  }

  @Test
  void cache_withADefaultCopierOrNoHeapTier_isByValue() {
    assertThat(cache("<resources><disk unit='MB'>1</disk></resources>").storeByValue()).isTrue();
    Settings settings =
        settings(
            """
            <default-copiers>
              <copier type='java.util.List'>org.ehcache.impl.copy.SerializingCopier</copier>
            </default-copiers>
            <cache alias='lists'><value-type>java.util.ArrayList</value-type></cache>
            <cache alias='sets'><value-type>java.util.Set</value-type></cache>
            """);
    assertThat(settings.cache("lists").storeByValue()).isTrue();
    assertThat(settings.cache("sets").storeByValue()).isFalse();
  }

  @Test
  void elementWithNoEquivalent_warnsOnceWithItsLine() {
    String body =
        """
        <thread-pools><thread-pool alias='p' min-size='1' max-size='2'/></thread-pools>
        <cache-template name='t'>
          <value-type serializer='com.shop.Kryo' copier='com.shop.Cloner'/>
          <heap-store-settings><max-object-graph-size>9</max-object-graph-size></heap-store-settings>
        </cache-template>
        <cache-template name='unused'><loader-writer><class>A</class></loader-writer></cache-template>
        <cache alias='a' uses-template='t'/><cache alias='b' uses-template='t'/>
        """;
    assertThat(read(config(body)).warnings())
        .satisfiesExactly(
            w -> assertThat(w).contains("<thread-pools>", "line 2"),
            w -> assertThat(w).contains("com.shop.Kryo", "line 4"),
            w -> assertThat(w).contains("<heap-store-settings>", "line 5"),
            w -> assertThat(w).contains("com.shop.Cloner", "line 4"));
  }

  @Test
  void offHeap_isSharedByTheCachesThatNameIt() {
    String cache =
        "<cache alias='%s'><resources><offheap unit='MB'>8</offheap></resources></cache>";
    FileContents contents =
        read(
            config(
                cache.formatted("a")
                    + cache.formatted("b")
                    + "<cache alias='c'><heap>9</heap></cache>"));
    var settings = new Settings(List.of(contents.settings()), contents.caches(), "", LOADER);
    assertThat(contents.warnings()).isEmpty();
    assertThat(settings.navy().offHeapBytes()).isEqualTo(16 << 20);
    assertThat(settings.cache("a").offHeap()).isTrue();
    assertThat(settings.cache("c").offHeap()).isFalse();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          <loader-writer><class>A</class></loader-writer>                  | CacheLoader
          <listeners><listener><class>A</class></listener></listeners>     | JCache listener
          <expiry><class>A</class></expiry>                                | ExpiryPolicy
          <resources><c:clustered xmlns:c='http://www.ehcache.org/v3/clustered'/></resources> | other nodes
          <t:xa-store xmlns:t='http://www.ehcache.org/v3/tx'/>             | XA
          <expirey/>                                                       | 'expirey' is not known
          <heap units='MB'>1</heap>                                        | no attribute 'units'
          <heap unit='MiB'>1</heap>                                        | not a unit of size
          <heap>0</heap>                                                   | less than 1
          <heap>1,000</heap>                                               | not a whole number
          <heap>${no.such.property}</heap>                                 | no.such.property
          <heap>1</heap><heap>2</heap>                                     | already
          <expiry><ttl>1</ttl><tti>1</tti></expiry>                        | exactly one
          <expiry><ttl unit='weeks'>1</ttl></expiry>                       | not a unit of time
          <key-type>com.shop.Gone</key-type>                               | com.shop.Gone
          </cache><cache alias='a'>                                        | already the alias
          </cache><cache alias='b' uses-template='gone'>                   | no template 'gone'
          </cache><cache alias='b*'>                                       | pattern
          <heap>                                                           | Cannot read the XML
          """)
  void elementThatCannotBeHonoured_isRefusedWithItsLine(String element, String reason) {
    assertRefused(() -> cache(element)).withMessageContainingAll("ehcache.xml, line 2", reason);
  }

  @Test
  void otherXml_isRefusedWithAdvice() {
    assertRefused(() -> read("<ehcache updateCheck='false'><defaultCache/></ehcache>"))
        .withMessageContainingAll("Ehcache 2", "spillway.properties");
    assertRefused(() -> read("<config/>")).withMessageContaining("http://www.ehcache.org/v3");
  }

  @Test
  void externalEntity_isRefusedUnread() throws IOException {
    URI other = Files.writeString(directory.resolve("other.txt"), "<cache alias='x'/>").toUri();
    assertRefused(() -> read("<!DOCTYPE c [<!ENTITY e SYSTEM '" + other + "'>]>" + config("&e;")))
        .withMessageContaining("'e' is external");
    // Were it read as a DTD, this file would not parse.
    assertThat(read("<!DOCTYPE c SYSTEM '" + other + "'>" + config("")).caches()).isEmpty();
  }

  @Test
  void manual_showsAFileAndSettingsThatMeanTheSame() throws IOException {
    String page = Files.readString(Path.of("../src/site/markdown/from-ehcache.md"));
    Path file = Files.writeString(directory.resolve("ehcache.xml"), snippet(page, "xml"));
    Settings xml = load(file.toUri());
    Settings properties = Fixtures.settings(snippet(page, "properties"));
    assertThat(xml.create()).hasSize(2).isEqualTo(properties.create());
    assertThat(xml.flash()).isEqualTo(properties.flash());
    for (String name : List.of("products", "sessions", "undeclared")) {
      assertThat(xml.cache(name)).isEqualTo(properties.cache(name));
    }
  }

  private static String snippet(String page, String language) {
    int start = page.indexOf('\n', page.indexOf("```" + language));
    return page.substring(start, page.indexOf("```", start));
  }

  private static Settings load(URI uri) {
    return Settings.load(uri, LOADER, new Properties());
  }

  private static String config(String body) {
    return "<config xmlns='http://www.ehcache.org/v3'>\n" + body + "</config>";
  }

  private static FileContents read(String xml) {
    return EhcacheXml.read(xml.getBytes(UTF_8), "ehcache.xml", LOADER);
  }

  private static Settings settings(String body) {
    FileContents file = read(config(body));
    return new Settings(List.of(file.settings()), file.caches(), "a test", LOADER);
  }

  private static CacheSettings cache(String parts) {
    return settings("<cache alias='a'>" + parts + "</cache>").cache("a");
  }
}
