/** Statistics, their snapshots, and the MBeans that publish them. */
@NullMarked
package io.spillway.provider.management;

import org.jspecify.annotations.NullMarked;
