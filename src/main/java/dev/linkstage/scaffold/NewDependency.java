package dev.linkstage.scaffold;

import dev.linkstage.model.Coordinates;
import org.jspecify.annotations.Nullable;

/**
 * A dependency to write into a pom.
 *
 * @param managed whether the pom's {@code dependencyManagement} already gives this version
 */
public record NewDependency(Coordinates library, boolean managed, @Nullable String scope) {}
