package io.spillway;

import io.spillway.spi.LossCause;
import java.util.Map;

/** An immutable snapshot of one engine pair, over all its caches, since the manager opened. */
public interface PairStatistics {
  /**
   * Returns the NAME of the {@code spillway.pairs.NAME} settings. A pair that one cache has to
   * itself is named as that cache is, and the off-heap tier is {@code (off-heap)}.
   */
  String name();

  /** Returns the pair's share of the device. */
  long sizeBytes();

  /** Returns the bytes that both engines wrote to the device. */
  long bytesWritten();

  /** Returns the bytes written to the device for each byte spilled; zero before the first spill. */
  double writeAmplification();

  /** Returns the engine for small entries, BigHash; all zero unless the pair has one. */
  EngineStatistics small();

  /** Returns the engine for all other entries: BlockCache or SlabCache. */
  EngineStatistics large();

  /** Returns how many entries were lost for each cause. Every cause is present. */
  Map<LossCause, Long> losses();
}
