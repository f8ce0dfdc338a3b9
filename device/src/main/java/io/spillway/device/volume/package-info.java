/** The files and drives that a user names: whose they are, their order, and their key. */
@NullMarked
package io.spillway.device.volume;

import org.jspecify.annotations.NullMarked;
