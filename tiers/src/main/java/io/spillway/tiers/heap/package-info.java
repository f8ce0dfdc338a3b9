/** The heap tier. */
@NullMarked
package io.spillway.tiers.heap;

import org.jspecify.annotations.NullMarked;
