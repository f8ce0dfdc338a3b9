package io.spillway.tiers;

import java.util.stream.Stream;

/** One arrangement of the tiers. A new dimension here multiplies every {@link EverySetup} test. */
record Setup(Layout layout, Keys keys, Medium medium) {
  static final Setup PLAIN = new Setup(Layout.BLOCK_CACHE, Keys.LONG);

  Setup(Layout layout, Keys keys) {
    this(layout, keys, Medium.MEMORY);
  }

  /** Adds real files, for tests that hold I/O up but damage none. */
  static Stream<Setup> onFlashAndFiles() {
    return Stream.concat(
        onFlash(),
        Stream.of(Layout.BLOCK_CACHE, Layout.BIG_HASH, Layout.SLAB_CACHE)
            .map(each -> new Setup(each, Keys.LONG, Medium.FILES)));
  }

  static Stream<Setup> onFlash() {
    return all().filter(setup -> setup.layout.hasFlash());
  }

  /** SlabCache meets each kind of key, alone and in a chain, but not in every place. */
  static Stream<Setup> all() {
    return Stream.of(
        PLAIN,
        new Setup(Layout.BLOCK_CACHE, Keys.COLLIDING),
        new Setup(Layout.BIG_HASH, Keys.LONG),
        new Setup(Layout.BIG_HASH, Keys.COLLIDING),
        new Setup(Layout.SLAB_CACHE, Keys.COLLIDING),
        new Setup(Layout.OFF_HEAP, Keys.LONG),
        new Setup(Layout.CHAIN, Keys.LONG),
        new Setup(Layout.CHAIN_TO_BIG_HASH, Keys.COLLIDING));
  }

  Rig.Builder rig() {
    return new Rig.Builder(this);
  }
}
