package io.spillway.provider.settings;

import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import java.util.Arrays;
import java.util.Map;
import javax.cache.CacheException;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.assertj.core.api.ThrowableAssertAlternative;

final class Fixtures {
  static final long MB = 1L << 20;
  static final long GB = 1L << 30;
  static final ClassLoader LOADER = Fixtures.class.getClassLoader();

  private Fixtures() {}

  /** Each text is a file named layer.properties, and later ones are stronger. */
  static Settings settings(String... layers) {
    return new Settings(
        Arrays.stream(layers)
            .map(text -> PropertiesSyntax.parse(text, "layer.properties"))
            .toList(),
        Map.of(),
        "a test",
        LOADER);
  }

  static ThrowableAssertAlternative<CacheException> assertRefused(String... layers) {
    return assertRefused(() -> settings(layers));
  }

  static ThrowableAssertAlternative<CacheException> assertRefused(ThrowingCallable call) {
    return assertThatExceptionOfType(CacheException.class).isThrownBy(call);
  }
}
