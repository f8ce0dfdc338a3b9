/** Replays access traces through real caches and exact algorithms, and compares their hits. */
@NullMarked
package io.spillway.bench.replay;

import org.jspecify.annotations.NullMarked;
