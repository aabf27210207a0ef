package dev.linkstage.model;

import org.jspecify.annotations.Nullable;

/** A Maven module's identity. */
public record Coordinates(String groupId, String artifactId, String version) {
  /** The version that stands for the machine's copy of a library. */
  public static final String SYSTEM = "system";

  /** The link target for this module, which omits the version because mediation may change it. */
  public Target.Dependency target() {
    return new Target.Dependency(groupId, artifactId);
  }

  @Override
  public String toString() {
    return groupId + ":" + artifactId + ":" + version;
  }

  // Hand-written: a record's generated equals and hashCode cost milliseconds at start-up.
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
