package io.spillway.tiers;

/** A snapshot of a store. An entry that has a copy in a lower tier counts in both. */
public record StoreStats(TierStats heap, TierStats offHeap, TierStats flash) {}
