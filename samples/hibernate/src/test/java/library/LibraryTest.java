package library;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LibraryTest {
  @Test
  void run_findsEveryBookWithoutSql_mostOnFlash() {
    Library.Report report = Library.run();
    assertThat(report.found()).isEqualTo(5_000);
    assertThat(report.statements()).isZero();
    assertThat(report.fromHeap() + report.fromFlash()).isEqualTo(5_000);
    assertThat(report.fromFlash()).isGreaterThan(4_000);
  }

  @Test
  void manual_quotesTheSample() throws IOException {
    var sample = new StringBuilder(Files.readString(Path.of("pom.xml")));
    try (Stream<Path> files = Files.walk(Path.of("src", "main"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        sample.append(Files.readString(file));
      }
    }
    List<String> snippets =
        Pattern.compile("(?s)```(?:xml|java|properties)(.*?)```")
            .matcher(Files.readString(Path.of("../../src/site/markdown/hibernate.md")))
            .results()
            .map(match -> match.group(1))
            .toList();
    assertThat(snippets)
        .isNotEmpty()
        .allSatisfy(snippet -> assertThat(sample).containsIgnoringWhitespaces(snippet));
  }
}
