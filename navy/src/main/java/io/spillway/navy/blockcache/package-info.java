/** The log-structured engine, for items of any size. */
@NullMarked
package io.spillway.navy.blockcache;

import org.jspecify.annotations.NullMarked;
