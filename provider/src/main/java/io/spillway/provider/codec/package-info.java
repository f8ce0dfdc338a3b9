/** The border between the user's keys and values and the forms in which the store holds them. */
@NullMarked
package io.spillway.provider.codec;

import org.jspecify.annotations.NullMarked;
