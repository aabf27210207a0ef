/** Builds later modules of the reactor before their turn. */
@NullMarked
package dev.linkstage.maven.ahead;

import org.jspecify.annotations.NullMarked;
