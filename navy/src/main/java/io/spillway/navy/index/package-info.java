/** The off-heap index from key hashes to locations. */
@NullMarked
package io.spillway.navy.index;

import org.jspecify.annotations.NullMarked;
