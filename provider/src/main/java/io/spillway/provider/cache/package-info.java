/**
 * JCache's operations over a store. {@code TieredCache} checks arguments and passes each call to
 * the class whose job it is; every change to an entry ends in {@code Entries}.
 */
@NullMarked
package io.spillway.provider.cache;

import org.jspecify.annotations.NullMarked;
