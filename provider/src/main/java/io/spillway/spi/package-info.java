/** What applications implement to extend Spillway. Every implementation must be thread-safe. */
@NullMarked
package io.spillway.spi;

import org.jspecify.annotations.NullMarked;
