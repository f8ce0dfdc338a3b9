/** A byte cache on a device: the driver and its engine pairs. */
@NullMarked
package io.spillway.navy;

import org.jspecify.annotations.NullMarked;
