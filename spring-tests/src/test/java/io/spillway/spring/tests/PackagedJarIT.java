package io.spillway.spring.tests;

import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs a Boot jar that has the provider, no starter, and its settings files inside. */
class PackagedJarIT {
  @TempDir Path temp;

  @Test
  void settingsFiles_namedBySpringAndByHibernate_apply() throws Exception {
    assertThat(run("config/for-hibernate.properties", 0))
        .contains("spring heap.entries=123", "hibernate heap.entries=456");
  }

  @Test
  void missingSettingsFile_stopsTheApplication() throws Exception {
    assertThat(run("config/absent.properties", 1)).contains("config/absent.properties");
  }

  private String run(String hibernatesFile, int exitCode) throws Exception {
    Path log = temp.resolve("log");
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-jar",
                System.getProperty("application.jar"),
                "--spring.cache.cache-names=prices",
                "--spring.cache.jcache.config=classpath:config/for-spring.properties",
                "--spring.jpa.properties.hibernate.javax.cache.uri=" + hibernatesFile)
            .directory(temp.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      assertThat(process.waitFor(2, MINUTES)).isTrue();
      String output = Files.readString(log);
      assertThat(process.exitValue()).as(output).isEqualTo(exitCode);
      return output;
    } finally {
      process.destroyForcibly();
    }
  }
}
