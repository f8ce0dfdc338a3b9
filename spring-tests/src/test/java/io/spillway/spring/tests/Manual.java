package io.spillway.spring.tests;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.springframework.boot.env.YamlPropertySourceLoader;
import org.springframework.boot.test.util.TestPropertyValues;
import org.springframework.core.env.PropertySource;
import org.springframework.core.io.ByteArrayResource;

/** The snippets of the manual's page on Spring. */
final class Manual {
  private Manual() {}

  static TestPropertyValues properties(String heading) {
    return TestPropertyValues.of(snippet(heading, "properties").lines());
  }

  static String snippet(String heading, String language) {
    try {
      String page = Files.readString(Path.of("../src/site/markdown/spring.md"));
      String section = page.substring(page.indexOf("# " + heading));
      return section.split("```" + language + "\\R", 2)[1].split("```", 2)[0];
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static PropertySource<?> yaml(String name, String text) {
    try {
      List<PropertySource<?>> documents =
          new YamlPropertySourceLoader()
              .load(name, new ByteArrayResource(text.getBytes(UTF_8), name));
      return documents.get(0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
