package io.spillway.tiers;

import java.util.Arrays;
import java.util.stream.Stream;

/** One arrangement of the tiers. A new dimension here multiplies every {@link EverySetup} test. */
record Setup(Layout layout, Keys keys, Medium medium) {
  static final Setup PLAIN = new Setup(Layout.BLOCK_CACHE, Keys.LONG);

  Setup(Layout layout, Keys keys) {
    this(layout, keys, Medium.MEMORY);
  }

  /** Adds each layout on real files, for tests that hold I/O up but damage none. */
  static Stream<Setup> allAndOnFiles() {
    return Stream.concat(
        all(),
        Arrays.stream(Layout.values()).map(each -> new Setup(each, Keys.LONG, Medium.FILES)));
  }

  static Stream<Setup> all() {
    return Arrays.stream(Layout.values())
        .flatMap(layout -> Arrays.stream(Keys.values()).map(keys -> new Setup(layout, keys)));
  }

  Rig.Builder rig() {
    return new Rig.Builder(this);
  }
}
