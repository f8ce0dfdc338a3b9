/** Policies that spare the device by refusing inserts. */
@NullMarked
package io.spillway.navy.admission;

import org.jspecify.annotations.NullMarked;
