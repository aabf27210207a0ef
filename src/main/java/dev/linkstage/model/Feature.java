package dev.linkstage.model;

import java.util.List;
import java.util.regex.Pattern;

/**
 * An optional part of a library.
 *
 * @param dependencies optional dependencies of the pom, which count only while the feature is on
 * @param conflicts the library's features that cannot be on with this one
 * @param defines added to the module's own while the feature is on, as are {@code publicDefines}
 */
public record Feature(
    String name,
    boolean isDefault,
    List<Target.Dependency> dependencies,
    List<String> conflicts,
    List<String> defines,
    List<String> publicDefines) {
  /** A name has no capitals, because a file system may ignore case. */
  public static final Pattern NAME = Pattern.compile("[a-z0-9][a-z0-9_-]{0,63}");

  public Feature {
    dependencies = List.copyOf(dependencies);
    conflicts = List.copyOf(conflicts);
    defines = List.copyOf(defines);
    publicDefines = List.copyOf(publicDefines);
  }

  /** A feature as consumers know it, who get its defines with the built library. */
  public Feature(
      String name,
      boolean isDefault,
      List<Target.Dependency> dependencies,
      List<String> conflicts) {
    this(name, isDefault, dependencies, conflicts, List.of(), List.of());
  }
}
