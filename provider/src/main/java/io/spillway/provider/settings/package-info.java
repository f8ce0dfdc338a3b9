/**
 * Reads the {@code spillway.*} settings, checks them, and turns them into a plan for flash and a
 * template for each cache. {@code Keys} is the table of what can be set.
 */
@NullMarked
package io.spillway.provider.settings;

import org.jspecify.annotations.NullMarked;
