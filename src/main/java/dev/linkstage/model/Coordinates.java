package dev.linkstage.model;

import org.jspecify.annotations.Nullable;

/** A Maven module's identity. */
public record Coordinates(String groupId, String artifactId, String version) {
  /** What a link to this module names, whatever version mediation picks. */
  public Target.Dependency target() {
    return new Target.Dependency(groupId, artifactId);
  }

  @Override
  public String toString() {
    return groupId + ":" + artifactId + ":" + version;
  }

  // A record's own would be linked at run time, which costs each build milliseconds.
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Coordinates that
        && groupId.equals(that.groupId)
        && artifactId.equals(that.artifactId)
        && version.equals(that.version);
  }

  @Override
  public int hashCode() {
    return 31 * artifactId.hashCode() + groupId.hashCode();
  }
}
