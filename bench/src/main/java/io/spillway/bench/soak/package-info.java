/** Keeps mixed load on all tiers for a long time, and looks for leaks and wrong reads. */
@NullMarked
package io.spillway.bench.soak;

import org.jspecify.annotations.NullMarked;
