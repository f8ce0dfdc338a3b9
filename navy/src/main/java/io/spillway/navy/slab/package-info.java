/** The engine that overwrites in place, for memory above all. */
@NullMarked
package io.spillway.navy.slab;

import org.jspecify.annotations.NullMarked;
