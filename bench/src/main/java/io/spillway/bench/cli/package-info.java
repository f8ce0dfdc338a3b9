/** What the commands' options have in common. */
@NullMarked
package io.spillway.bench.cli;

import org.jspecify.annotations.NullMarked;
