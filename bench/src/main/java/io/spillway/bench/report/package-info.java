/** Turns samples into a table and a chart. */
@NullMarked
package io.spillway.bench.report;

import org.jspecify.annotations.NullMarked;
