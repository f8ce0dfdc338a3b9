package quickstart;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class QuickstartTest {
  private final ByteArrayOutputStream printed = new ByteArrayOutputStream();
  private final PrintStream out = new PrintStream(printed, true, UTF_8);

  @Test
  void readmeAndOverview_showTheExampleWordForWord() throws IOException {
    String example = text("src/main/java/quickstart/Example.java");
    String body = example.substring(example.indexOf("    try ("), example.lastIndexOf("  }"));
    String snippet = "```java\n" + body.indent(-4) + "```\n";
    assertThat(text("../../README.md")).contains(snippet);
    assertThat(text("../../src/site/markdown/index.md")).contains(snippet);
  }

  @Test
  void example_printsThePage() {
    PrintStream console = System.out;
    System.setOut(out);
    try {
      Example.main(new String[0]);
    } finally {
      System.setOut(console);
    }
    assertThat(printed.toString(UTF_8)).isEqualToIgnoringNewLines("page 42");
  }

  @Test
  void demo_scaledDown_hitsBothTiersAndUsesBothEngines() throws URISyntaxException {
    new Demo(out).run(4_000, 30_000);
    assertThat(printed.toString(UTF_8))
        .containsSubsequence("large:", "BlockCache holds", "small:", "BigHash holds")
        .containsPattern("heap +\\S+ +[1-9]")
        .containsPattern("flash +\\S+ +[1-9]");
  }

  private static String text(String file) throws IOException {
    return Files.readString(Path.of(file)).replace("\r\n", "\n");
  }
}
