/** Runs Spillway beside its peers. {@code Rows} is the table of what is measured. */
@NullMarked
package io.spillway.bench;

import org.jspecify.annotations.NullMarked;
