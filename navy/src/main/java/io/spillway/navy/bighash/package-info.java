/** The set-associative engine, for very many small items. */
@NullMarked
package io.spillway.navy.bighash;

import org.jspecify.annotations.NullMarked;
