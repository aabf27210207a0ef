package dev.linkstage.support;

/** How a pom names Linkstage. */
public final class ThisPlugin {
  /** The groupId and artifactId, by which Maven looks a plugin up. */
  public static final String KEY = "dev.linkstage:linkstage-maven-plugin";

  private ThisPlugin() {}
}
