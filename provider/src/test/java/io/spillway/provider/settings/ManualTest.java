package io.spillway.provider.settings;

import static io.spillway.provider.settings.Fixtures.GB;
import static io.spillway.provider.settings.Fixtures.assertRefused;
import static io.spillway.provider.settings.Fixtures.settings;
import static org.assertj.core.api.Assertions.assertThat;

import io.spillway.provider.settings.Key.Scope;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class ManualTest {
  private static final Path PAGE = Path.of("../src/site/markdown/settings.md");

  @ParameterizedTest
  @CsvSource({"MANAGER, The manager", "PAIR, Engine pairs", "CACHE, Caches"})
  void table_listsExactlyTheKeys(Scope scope, String heading) throws IOException {
    List<String> rows =
        between("## " + heading, "\n## ")
            .lines()
            .filter(line -> line.startsWith("| `"))
            .map(line -> line.replace("`", ""))
            .toList();

    assertThat(rows)
        .zipSatisfy(
            Keys.all().stream().filter(key -> key.scope() == scope).toList(),
            (row, key) ->
                assertThat(row)
                    .startsWith(
                        "| %s | %s | %s"
                            .formatted(key.name(), key.byDefault(), key.meaning())
                            .replace("  ", " ")));
  }

  @Test
  void defaults_areThoseOfTheEngines() {
    for (var key : List.of(Keys.MAX_CONCURRENT_INSERTS, Keys.MAX_PARCEL_MEMORY)) {
      assertThat(settings(spelledOut(key, "")).flash()).isEqualTo(settings().flash());
    }
    for (var key : List.of(Keys.SMALL_PERCENT, Keys.SECTIONS)) {
      assertThat(settings(spelledOut(key, "default")).flash()).isEqualTo(settings().flash());
    }
    String bigHash = "spillway.pairs.default.small-percent=50";
    for (var key : List.of(Keys.SMALL_MAX_SIZE, Keys.BUCKET_SIZE, Keys.BLOOM_SIZE)) {
      assertThat(settings(bigHash, spelledOut(key, "default")).flash())
          .isEqualTo(settings(bigHash).flash());
    }
  }

  @Test
  void examples_doWhatThePageSays() throws IOException {
    assertThat(settings(between("```properties", "```")).flash().sizeBytes()).isEqualTo(20 * GB);
    assertRefused("spillway.flash.sise=20GB").withMessageEndingWith(between("line 2): ", "\n"));
  }

  @ParameterizedTest
  @CsvSource({"eviction.md", "../../../README.md"})
  void examplesOfOtherPages_areAccepted(String page, @TempDir Path directory) throws IOException {
    String text = Files.readString(PAGE.resolveSibling(page));
    var blocks = Pattern.compile("(?s)```properties(.*?)```").matcher(text).results();

    assertThat(blocks.map(block -> block.group(1).replace("/var/cache/shop", directory.toString())))
        .isNotEmpty()
        .allSatisfy(
            example -> assertThat(settings(example).flash()).isNotEqualTo(settings().flash()));
  }

  /** Some name drives and key files that only their reader has, so these are parsed and no more. */
  @Test
  void examplesOfEveryPage_haveKnownKeysAndValues() throws IOException {
    List<Setting> examples = new ArrayList<>();
    try (var pages = Files.newDirectoryStream(PAGE.getParent(), "*.md")) {
      for (Path page : pages) {
        Pattern.compile("(?s)```properties(.*?)```")
            .matcher(Files.readString(page))
            .results()
            .forEach(
                block -> examples.addAll(PropertiesSyntax.parse(block.group(1), page.toString())));
      }
    }
    assertThat(examples)
        .filteredOn(setting -> !setting.key().startsWith("spring."))
        .isNotEmpty()
        .allSatisfy(setting -> Rule.parse(Address.of(setting), 0, setting));
  }

  private static String spelledOut(Key<?> key, String target) {
    return new Address(key, target) + "=" + key.byDefault();
  }

  private static String between(String start, String end) throws IOException {
    String page = Files.readString(PAGE).replace("\r", "");
    int from = page.indexOf(start) + start.length();
    return page.substring(from, page.indexOf(end, from));
  }
}
