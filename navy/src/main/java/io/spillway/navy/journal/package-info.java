/** The records, journal and checkpoint that let memory's state outlive the process. */
@NullMarked
package io.spillway.navy.journal;

import org.jspecify.annotations.NullMarked;
