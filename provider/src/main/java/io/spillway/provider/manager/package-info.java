/** Cache managers, and the device, driver, tiers and threads that each one owns. */
@NullMarked
package io.spillway.provider.manager;

import org.jspecify.annotations.NullMarked;
