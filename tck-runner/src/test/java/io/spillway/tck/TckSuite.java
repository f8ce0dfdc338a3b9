package io.spillway.tck;

import io.spillway.SpillwayCacheManager;
import java.io.File;
import java.net.URI;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import javax.cache.Caching;
import org.jsr107.tck.CacheTest;
import org.jsr107.tck.testutil.TestSupport;
import org.junit.runner.Description;
import org.junit.runner.notification.RunListener;
import org.junit.runner.notification.RunNotifier;
import org.junit.runners.Suite;
import org.junit.runners.model.RunnerBuilder;

/** Runs every test class in the TCK's jar, and then {@link Coverage}. */
public final class TckSuite extends Suite {
  /** The managers that the TCK has used. Most have been closed, and keep their last figures. */
  static final Set<SpillwayCacheManager> MANAGERS = new HashSet<>();

  static final AtomicInteger TESTS_RUN = new AtomicInteger();

  public TckSuite(Class<?> suite, RunnerBuilder builder) throws Exception {
    super(builder, suite, classes());
  }

  @Override
  public void run(RunNotifier notifier) {
    Mode.current().apply();
    notifier.addListener(
        new RunListener() {
          @Override
          public void testStarted(Description test) {
            if (TestSupport.class.isAssignableFrom(test.getTestClass())) {
              MANAGERS.add(
                  Caching.getCachingProvider()
                      .getCacheManager()
                      .unwrap(SpillwayCacheManager.class));
            }
          }

          @Override
          public void testFinished(Description test) {
            if (!test.getTestClass().equals(Coverage.class)) {
              TESTS_RUN.incrementAndGet();
            }
          }
        });
    super.run(notifier);
  }

  private static Class<?>[] classes() throws Exception {
    URI location = CacheTest.class.getProtectionDomain().getCodeSource().getLocation().toURI();
    List<Class<?>> classes = new ArrayList<>();
    try (JarFile jar = new JarFile(new File(location))) {
      for (String path : jar.stream().map(JarEntry::getName).sorted().toList()) {
        // The annotation package tests injection containers, not providers.
        if (path.endsWith("Test.class") && !path.contains("/annotation/")) {
          classes.add(Class.forName(path.replace(".class", "").replace('/', '.')));
        }
      }
    }
    classes.add(Coverage.class);
    return classes.toArray(Class<?>[]::new);
  }
}
