/** Turns keys and values into hashes, bytes and private copies. */
@NullMarked
package io.spillway.tiers.codec;

import org.jspecify.annotations.NullMarked;
