package io.spillway.tiers;

import io.spillway.device.Latency;

/** A snapshot of one tier of a store. Hits and their latency are recorded only when asked for. */
public record TierStats(long entries, long bytes, long hits, Latency latency) {}
