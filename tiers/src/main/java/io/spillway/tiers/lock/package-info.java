/** A lock for each key. */
@NullMarked
package io.spillway.tiers.lock;

import org.jspecify.annotations.NullMarked;
