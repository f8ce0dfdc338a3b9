/** Delivers a cache's events to JCache's listeners and to eviction listeners. */
@NullMarked
package io.spillway.provider.event;

import org.jspecify.annotations.NullMarked;
