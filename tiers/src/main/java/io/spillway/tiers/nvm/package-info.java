/** The bridge from objects to Navy, and what is in flight on it. */
@NullMarked
package io.spillway.tiers.nvm;

import org.jspecify.annotations.NullMarked;
