/**
 * What applications implement to extend Spillway. Every implementation must be thread-safe. A class
 * that a setting names must be public and have a public constructor without arguments, and is found
 * through the cache manager's class loader.
 */
@NullMarked
package io.spillway.spi;

import org.jspecify.annotations.NullMarked;
