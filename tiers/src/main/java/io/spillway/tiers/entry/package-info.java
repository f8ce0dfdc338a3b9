/** An entry, in whichever tier it lies. */
@NullMarked
package io.spillway.tiers.entry;

import org.jspecify.annotations.NullMarked;
