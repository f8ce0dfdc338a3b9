package shop;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

@ExtendWith(OutputCaptureExtension.class)
class ShopApplicationTest {
  @Test
  void secondPass_comesFromFlash(CapturedOutput output) {
    ShopApplication.main(new String[0]);
    assertThat(output.getOut())
        .contains("Pass 1: 2000 looked up")
        .containsPattern("Pass 2: 0 looked up, \\d+ from the heap, (19\\d\\d|2000) from flash");
  }

  @Test
  void manualsSnippet_isThisCode() throws Exception {
    String manual = Files.readString(Path.of("../../src/site/markdown/spring.md"));
    assertThat(Files.readString(Path.of("src/main/java/shop/Products.java")))
        .containsIgnoringWhitespaces(manual.split("```java", 2)[1].split("```", 2)[0]);
  }
}
