/** Turns JCache's expiry policies into the store's deadlines. */
@NullMarked
package io.spillway.provider.expiry;

import org.jspecify.annotations.NullMarked;
