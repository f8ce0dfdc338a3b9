package io.spillway.provider.settings;

/**
 * What the settings say about keeping one cache across runs.
 *
 * @param isNamed whether they ask it of this very cache, rather than by a pattern or a default
 */
public record Durability(boolean persistent, boolean isNamed, String version) {}
