package dev.linkstage.model;

import java.util.Locale;

/** How a shared library links a dependency. A static library always bubbles dependencies up. */
public enum Mode {
  /** Links the dependency directly, and does not pass it to consumers. */
  AUTOMATIC,
  /** Leaves the dependency for consumers to link. */
  BUBBLE_UP,
  /** Links the dependency directly, and also passes its shared libraries to consumers. */
  BOTH,

  /** Never linked. The dependency is shipped where the program finds it with {@code dlopen}. */
  DLOPEN,

  /**
   * Never linked or shipped. The dependency is taken for the build machine, where its programs
   * serve generators and external builds. No library has a link of this mode.
   */
  TOOL;

  /** Whether a shared library that has a link of this mode is itself linked with the target. */
  public boolean isLinkedDirectly() {
    return this == AUTOMATIC || this == BOTH;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
