/** Merges a cache's configuration with the settings, and tends the objects that it supplies. */
@NullMarked
package io.spillway.provider.config;

import org.jspecify.annotations.NullMarked;
