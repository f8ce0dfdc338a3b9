package io.spillway.tiers;

/** A snapshot of a store. An entry that is on the heap with a copy on flash counts in both. */
public record StoreStats(TierStats heap, TierStats flash) {}
