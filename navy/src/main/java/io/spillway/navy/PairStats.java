package io.spillway.navy;

import io.spillway.navy.engine.EngineStats;
import io.spillway.navy.engine.Loss;
import java.util.Map;

/** A snapshot of one engine pair: BigHash, BlockCache, and the entries lost for each reason. */
public record PairStats(
    String name, long sizeBytes, EngineStats small, EngineStats large, Map<Loss, Long> losses) {}
