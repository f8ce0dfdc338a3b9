/** A Hibernate application whose second-level cache is twenty times what it keeps on the heap. */
@NullMarked
package library;

import org.jspecify.annotations.NullMarked;
