/** The README's example, and a demo that stores several times its heap. */
@NullMarked
package quickstart;

import org.jspecify.annotations.NullMarked;
