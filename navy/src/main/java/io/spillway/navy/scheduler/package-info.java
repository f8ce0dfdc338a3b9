/** The threads that do a driver's work. */
@NullMarked
package io.spillway.navy.scheduler;

import org.jspecify.annotations.NullMarked;
