/** Compares two versions of a library, as a program that was compiled against one sees them. */
@NullMarked
package dev.linkstage.abi;

import org.jspecify.annotations.NullMarked;
