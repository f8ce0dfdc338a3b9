/** What the engines have in common: their contract, their items and their counters. */
@NullMarked
package io.spillway.navy.engine;

import org.jspecify.annotations.NullMarked;
