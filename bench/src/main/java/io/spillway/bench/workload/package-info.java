/** What is done to a cache, and how it is counted. */
@NullMarked
package io.spillway.bench.workload;

import org.jspecify.annotations.NullMarked;
