/** The persistent directory, and what is kept there beside the engines' own state. */
@NullMarked
package io.spillway.navy.persistence;

import org.jspecify.annotations.NullMarked;
