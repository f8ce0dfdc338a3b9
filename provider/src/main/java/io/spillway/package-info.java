/**
 * What Spillway adds to JCache. An application that needs only the standard never imports this
 * package; others reach it by {@code cache.unwrap(SpillwayCache.class)} and by passing a {@link
 * io.spillway.SpillwayConfiguration} to {@code createCache}.
 *
 * <p>This package and {@link io.spillway.spi} are the whole public API. Spillway alone implements
 * the interfaces here, and later versions may add methods to them.
 */
@NullMarked
package io.spillway;

import org.jspecify.annotations.NullMarked;
