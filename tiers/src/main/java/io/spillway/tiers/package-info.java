/** A store of objects whose entries move between the heap and the tiers below it. */
@NullMarked
package io.spillway.tiers;

import org.jspecify.annotations.NullMarked;
