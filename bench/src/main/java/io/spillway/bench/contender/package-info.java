/** Each cache behind one small interface, with the settings that are fair to it. */
@NullMarked
package io.spillway.bench.contender;

import org.jspecify.annotations.NullMarked;
