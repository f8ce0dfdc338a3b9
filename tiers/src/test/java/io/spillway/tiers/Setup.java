package io.spillway.tiers;

import java.util.Arrays;
import java.util.stream.Stream;

/** One arrangement of the tiers. A new dimension here multiplies every {@link EverySetup} test. */
record Setup(Layout layout, Keys keys) {
  static final Setup PLAIN = new Setup(Layout.BLOCK_CACHE, Keys.LONG);

  static Stream<Setup> all() {
    return Arrays.stream(Layout.values())
        .flatMap(layout -> Arrays.stream(Keys.values()).map(keys -> new Setup(layout, keys)));
  }

  Rig.Builder rig() {
    return new Rig.Builder(this);
  }
}
